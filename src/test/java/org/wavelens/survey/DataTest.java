package org.wavelens.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wavelens.survey.Component.PRESSURE;
import static org.wavelens.survey.Component.VZ;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class DataTest {
    private static final Survey SURVEY = Survey.of(Points.of(0, 0), Points.of(10, 0));
    private static final Wavelet RICKER = Wavelet.ricker(10, 0.3);

    private static double ricker(double time) {
        double a = Math.PI * 10 * (time - 0.3);
        return (1 - 2 * a * a) * Math.exp(-a * a);
    }

    private static Data sampled(double dt) {
        int samples = (int) (1.5 / dt) + 1;
        return Data.traces(
                SURVEY,
                dt,
                samples,
                shot -> IntStream.range(0, samples)
                        .mapToDouble(i -> ricker(i * dt))
                        .toArray());
    }

    @Test
    void theRickerWaveletHasItsClosedFormInTimeAndFrequency() {
        assertThat(RICKER.at(0.3)).isCloseTo(1, within(1e-12));
        assertThat(RICKER.at(0.3271)).isCloseTo(ricker(0.3271), within(1e-4));
        assertThat(RICKER.peakFrequency()).isCloseTo(10, within(0.05));
        double amplitude = 2 * 7 * 7 / (Math.sqrt(Math.PI) * 1000) * Math.exp(-0.49);
        double[] expected = {amplitude * Math.cos(2 * Math.PI * 2.1), -amplitude * Math.sin(2 * Math.PI * 2.1)};
        assertThat(RICKER.spectrum(7)).containsExactly(expected, within(1e-9));
        assertThat(sampled(0.004).toSpectra(7).toDoubleArray(0)).containsExactly(expected, within(1e-9));
    }

    @Property(seed = "1", tries = 15)
    void resamplingKeepsABandLimitedTrace(
            @ForAll @DoubleRange(min = 1, max = 8) double from, @ForAll @DoubleRange(min = 1, max = 8) double to) {
        double[] trace =
                sampled(from / 1000).resampled(to / 1000).gather(0, PRESSURE).trace(0);
        for (int i = 0; i < trace.length; i++) {
            assertThat(trace[i]).isCloseTo(ricker(i * to / 1000), within(2e-4));
        }
    }

    @Test
    void dataAndWaveletPassThroughTheSameCausalFilter() {
        Wavelet filtered = RICKER.lowPass(6);
        double[] trace = sampled(0.004).lowPass(6).toDoubleArray(0);
        for (int i = 0; i < trace.length; i++) {
            assertThat(trace[i]).isCloseTo(filtered.at(i * 0.004), within(i < 35 ? 1e-6 : 2e-5));
        }
        double[] before = RICKER.spectrum(6);
        double[] after = filtered.spectrum(6);
        assertThat(Math.hypot(after[0], after[1]) / Math.hypot(before[0], before[1]))
                .isCloseTo(Math.sqrt(0.5), within(1e-5));
    }

    @Test
    void theFilterIsTheSameOnCoarseSamples() {
        double[] coarse = sampled(0.008).lowPass(20).toDoubleArray(0);
        assertThat(coarse)
                .containsExactly(sampled(0.002).lowPass(20).resampled(0.008).toDoubleArray(0), within(1e-4));
    }

    @Test
    void noiseIsSeededAndHasItsLevel() {
        Data clean = sampled(0.001);
        assertThat(clean.withNoise(0.2, 5).minus(clean).norm() / clean.norm()).isCloseTo(0.2, within(0.01));
        assertThat(clean.withNoise(0.2, 5).minus(clean.withNoise(0.2, 5)).norm())
                .isZero();
        assertThat(clean.withNoise(0.2, 5).minus(clean.withNoise(0.2, 6)).norm())
                .isPositive();
    }

    @Test
    void mistakesAreNamed() {
        Data data = sampled(0.004);
        assertThatThrownBy(() -> data.gather(1, PRESSURE)).hasMessageContaining("no shot 1");
        assertThatThrownBy(() -> data.gather(0, VZ)).hasMessageContaining("VZ was not recorded");
        assertThatThrownBy(() -> data.spectrum(0, PRESSURE)).hasMessageContaining("toSpectra");
        assertThatThrownBy(() -> data.toSpectra(200)).hasMessageContaining("125 Hz");
        assertThatThrownBy(() -> data.minus(sampled(0.002))).hasMessageContainingAll("0.004 s", "0.002 s");
        assertThatThrownBy(() -> Data.traces(SURVEY, 1, 2, shot -> new double[] {0, Double.NaN}))
                .hasMessageContaining("Sample 1 of trace 0");
        assertThatThrownBy(() -> Points.of(1, 2, 3)).hasMessageContaining("pairs");
    }
}
