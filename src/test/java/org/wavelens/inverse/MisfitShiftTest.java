package org.wavelens.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.wavelens.survey.Wavelet;

class MisfitShiftTest {
    private final DoubleUnaryOperator curve = Misfit.leastSquares().againstShift(Wavelet.ricker(10), 0.3);

    @Test
    void leastSquaresFollowsTheRickerAutocorrelation() {
        double energy = 3 / (4 * 10 * Math.sqrt(2 * Math.PI));
        for (double shift : new double[] {-0.3, -0.043, 0.01, 0.09, 0.3}) {
            double u = Math.pow(Math.PI * 10 * shift, 2);
            double correlation = (1 - 2 * u + u * u / 3) * Math.exp(-u / 2);
            assertThat(curve.applyAsDouble(shift)).isCloseTo(energy * (1 - correlation), withinPercentage(0.1));
        }
    }

    @Test
    void aShiftThatWouldLeaveTheTraceIsRefused() {
        assertThatThrownBy(() -> curve.applyAsDouble(0.4)).hasMessageContaining("0.4");
    }
}
