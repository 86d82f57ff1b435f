package org.wavelens.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wavelens.model.Parameter.RHO;
import static org.wavelens.model.Parameter.VP;

import org.junit.jupiter.api.Test;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Perturbation;

class RecoveryTest {
    private final Grid grid = Grid.of(10, 10, 10);
    private final Field left = Field.spike(grid, 20, 50);
    private final Field right = Field.spike(grid, 70, 50);
    private final Perturbation truth = Perturbation.of(VP, left.times(0.1)).and(RHO, right.times(-0.02));

    @Test
    void measuresAPlantedGhostAndAStraySpike() {
        Perturbation found = Perturbation.of(VP, left.times(4).plus(right.times(3)))
                .and(RHO, right.plus(Field.spike(grid, 0, 0).times(2)));
        Recovery recovery = Recovery.of(found.times(7), truth);
        assertThat(recovery.leakage(RHO, VP)).isCloseTo(0.75, within(1e-12));
        assertThat(recovery.leakage(VP, RHO)).isZero();
        assertThat(recovery.meanLeakage()).isCloseTo(0.375, within(1e-12));
        assertThat(recovery.correlation(VP)).isCloseTo(0.8, within(1e-12));
        assertThat(recovery.correlation(RHO)).isCloseTo(-1 / Math.sqrt(5), within(1e-12));
        assertThat(recovery.focus()).isCloseTo(26.0 / 30, within(1e-12));
        assertThat(recovery.table().doubleColumn("leakage from RHO").get(0)).isCloseTo(0.75, within(1e-12));
    }

    @Test
    void refusesAnUpdateThatLacksAParameter() {
        assertThatThrownBy(() -> Recovery.of(Perturbation.of(VP, left), truth)).hasMessageContaining("RHO");
    }
}
