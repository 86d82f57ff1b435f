package org.wavelens.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wavelens.survey.Component.UX;
import static org.wavelens.survey.Component.UZ;
import static org.wavelens.survey.Component.VZ;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wavelens.survey.Data;
import org.wavelens.survey.Points;
import org.wavelens.survey.Survey;
import org.wavelens.survey.Wavelet;
import org.wavelens.wave.Simulation;

class WeightsTest {
    /** The offsets of shot 0 are 0, 1000, 2000 and 3000 m. */
    private static final Survey SURVEY =
            Survey.of(Points.of(0, 0, 500, 0), Points.line(0, 0, 3000, 0, 4)).record(UX, UZ);

    private static final Data ONES = Data.traces(SURVEY, 0.1, 21, shot -> {
        double[] values = new double[8 * 21];
        Arrays.fill(values, 1);
        return values;
    });
    private static final Simulation SIMULATION =
            Simulation.time(SURVEY, Wavelet.ricker(1), 2).sampleInterval(0.1);

    private static double[] trace(Weights weights, int receiver) {
        return weights.applyTo(ONES).gather(0, UZ).trace(receiver);
    }

    @Test
    void aWindowIsTaperedOutsideAndFollowsItsMoveout() {
        Weights window = Weights.window(0.2, 0.3, 0.2);
        double[] shape = {0, 0.5, 1, 1, 0.5, 0};
        assertThat(Arrays.copyOf(trace(window, 2), 6)).containsExactly(shape, within(1e-12));
        assertThat(Arrays.copyOfRange(trace(window.moveout(2000), 2), 10, 16)).containsExactly(shape, within(1e-12));
        assertThat(Arrays.copyOf(trace(window.complement(), 2), 4))
                .containsExactly(new double[] {1, 0.5, 0, 0}, within(1e-12));
    }

    @Test
    void offsetsGainsAndComponentsMultiply() {
        Weights weights = Weights.offsets(1000, 2000, 2000)
                .times(Weights.offsetGain(2))
                .times(Weights.timeGain(1))
                .times(Weights.component(UZ, 10));
        assertThat(trace(weights, 2)[5]).isCloseTo(4 * 0.5 * 10, within(1e-12));
        assertThat(trace(weights, 3)[5]).isCloseTo(0.5 * 9 * 0.5 * 10, within(1e-12));
        assertThat(weights.applyTo(ONES).gather(0, UX).trace(2)[5]).isCloseTo(4 * 0.5, within(1e-12));
    }

    static List<Weights> all() {
        return List.of(
                Weights.offsets(800, 2200),
                Weights.window(0.2, 0.6, 0.3).moveout(1800),
                Weights.window(0.2, 0.6, 0.3).complement(),
                Weights.component(UX, 0),
                Weights.timeGain(0.5),
                Weights.offsetGain(0.5),
                Weights.of((shot, receiver) -> shot + 2 * receiver),
                Weights.of((shot, receiver, time) -> shot + receiver * time));
    }

    @ParameterizedTest
    @MethodSource("all")
    void aProblemSeesTheWeightedData(Weights weights) {
        Data seen = weights.applyTo(ONES);
        assertThat(Problem.of(SIMULATION, ONES).weighted(weights).dataScale())
                .isCloseTo(seen.dot(seen) / 2, withinPercentage(1e-4));
    }

    @Test
    void weightsComposeAndFollowTheirShots() {
        Problem plain = Problem.of(SIMULATION, ONES);
        Problem weighted =
                plain.weighted(Weights.of((shot, receiver) -> shot)).weighted(Weights.of((shot, receiver) -> 3));
        double share = 9 * plain.dataScale() / 2;
        assertThat(weighted.selectShots(0).dataScale()).isZero();
        assertThat(weighted.selectShots(1, 0).selectShots(0).dataScale()).isCloseTo(share, within(1e-9));
        assertThat(weighted.withData(SIMULATION.survey(SURVEY.select(1)), ONES.select(1))
                        .dataScale())
                .isCloseTo(share, within(1e-9));
    }

    @Test
    void misuseIsExplained() {
        Problem problem = Problem.of(SIMULATION, ONES);
        Problem spectra = Problem.of(Simulation.frequency(SURVEY, 2), ONES);
        assertThatThrownBy(() -> problem.weighted(Weights.offsets(1, 3))).hasMessageContaining("mute all");
        assertThatThrownBy(() -> problem.weighted(Weights.of((shot, receiver) -> -1)))
                .hasMessageContaining("shot 0, receiver 0");
        assertThatThrownBy(() -> spectra.weighted(Weights.timeGain(1))).hasMessageContaining("Simulation.time");
        assertThatThrownBy(() -> Weights.offsets(0, 1).moveout(1500)).hasMessageContaining("window");
        assertThatThrownBy(() -> Weights.window(2, 1, 0)).hasMessageContaining("empty");
    }

    @Test
    void aWeightOnAComponentThatWasNotRecordedIsRefused() {
        Weights weights = Weights.window(0, 1, 0).times(Weights.component(VZ, 0.5));
        assertThatThrownBy(() -> Problem.of(SIMULATION, ONES).weighted(weights))
                .hasMessageContainingAll("VZ", "[UX, UZ]");
        assertThatThrownBy(() -> weights.moveout(2000).complement().applyTo(ONES))
                .hasMessageContaining("lacks");
    }
}
