package org.wavelens.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.wavelens.model.Parameter.RHO;
import static org.wavelens.model.Parameter.VP;
import static org.wavelens.model.Parameter.VS;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.wavelens.model.Field;
import org.wavelens.model.Perturbation;

class ResponsesTest {
    private static final Field SHAPE = Field.spike(Cases.GRID, 100, 100);

    private static Perturbation column(double vp, double vs, double rho) {
        return Perturbation.of(VP, SHAPE.times(vp)).and(VS, SHAPE.times(vs)).and(RHO, SHAPE.times(rho));
    }

    @Test
    void ratiosRunAlongRowsAndColumns() {
        Responses responses = Responses.of("", List.of(column(2, 3, -4), column(6, 8, 1), column(-5, 1, 0)), 0);
        assertThat(responses.contamination(VS, VP)).isEqualTo(3);
        assertThat(responses.contamination(VP)).isEqualTo(0.5);
        assertThat(responses.spill(VP)).isEqualTo(2.5);
        assertThat(responses.contamination(RHO)).isNaN();
        assertThat(responses.table().doubleColumn("from VP").getDouble(1)).isEqualTo(0.375);
    }

    @Test
    void correlationIsTheCosineBetweenFields() {
        Field two = SHAPE.plus(Field.spike(Cases.GRID, 200, 100));
        assertThat(SHAPE.correlation(two.times(-7))).isCloseTo(-Math.sqrt(0.5), within(1e-15));
        assertThat(SHAPE.correlation(SHAPE.times(0))).isNaN();
    }
}
