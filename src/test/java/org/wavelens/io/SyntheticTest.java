package org.wavelens.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wavelens.model.Parameter.DELTA;
import static org.wavelens.model.Parameter.EPSILON;
import static org.wavelens.model.Parameter.RHO;
import static org.wavelens.model.Parameter.VP;

import org.junit.jupiter.api.Test;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;

class SyntheticTest {
    @Test
    void theGasCloudIsSlowAndLiesUnderIsotropicWater() {
        Model model = Synthetic.gasCloud(Grid.of(121, 45, 50));
        assertThat(model.field(VP).at(3000, 50)).isEqualTo(1500);
        assertThat(model.field(RHO).at(3000, 50)).isEqualTo(1000);
        assertThat(model.field(VP).at(3000, 1050))
                .isLessThan(0.9 * model.field(VP).at(500, 1050));
        assertThat(model.field(EPSILON).cropped(0, 0, 6000, 200).maxAbs()).isZero();
        assertThat(model.field(EPSILON).minus(model.field(DELTA)).min()).isNotNegative();
    }

    @Test
    void theTrapsAreWhereTheyAreSaidToBeOnAnyGrid() {
        Field fine = Synthetic.gasTraps(Grid.of(201, 101, 10)).field(VP);
        Field wide = Synthetic.gasTraps(Grid.of(151, 61, 20)).field(VP);
        assertThat(fine.at(550, 480) / fine.at(550, 430)).isLessThan(0.9);
        assertThat(fine.at(1450, 760) / fine.at(1450, 710)).isLessThan(0.9);
        assertThat(wide.at(1060, 480)).isEqualTo(fine.at(560, 480));
    }

    @Test
    void gardnerGivesTheTextbookDensity() {
        // 0.23 g/cm³ times the fourth root of 10 000 ft/s.
        assertThat(Synthetic.gardner(Field.constant(Grid.of(4, 4, 10), 3048)).mean())
                .isCloseTo(2300, within(5.0));
    }

    @Test
    void aGridThatWouldCutTheTargetIsRefused() {
        assertThatThrownBy(() -> Synthetic.gasCloud(Grid.of(100, 50, 10))).hasMessageContaining("3000 m wide");
        assertThatThrownBy(() -> Synthetic.gasTraps(Grid.of(300, 50, 10))).hasMessageContaining("1000 m");
    }
}
