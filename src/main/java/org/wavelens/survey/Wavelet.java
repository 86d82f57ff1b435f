package org.wavelens.survey;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.wavelens.internal.NdArrays;
import org.wavelens.internal.Require;
import org.wavelens.survey.internal.Butterworth;
import org.wavelens.survey.internal.Signals;

/**
 * A source's time function w(t), held as samples and band-limited between them. It may start before t = 0; a simulation
 * then starts early, and still records from t = 0.
 */
public final class Wavelet implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int RICKER_SAMPLES_PER_PERIOD = 32;
    /** A Ricker wavelet has fallen to 1e-8 this many periods from its peak. */
    private static final double RICKER_HALF_LENGTH = 1.5;

    private final double[] samples;
    private final double dt;
    private final double start;
    private final double[] amplitudes;

    private Wavelet(double[] samples, double dt, double start) {
        this.dt = Require.positive(dt, "The wavelet's sample interval");
        this.start = Require.finite(start, "The wavelet's start time");
        for (int i = 0; i < samples.length; i++) {
            Require.that(Double.isFinite(samples[i]), "Sample %s of the wavelet is %s", i, samples[i]);
        }
        Require.that(Arrays.stream(samples).anyMatch(value -> value != 0), "The wavelet has no non-zero sample");
        this.samples = samples;
        int n = Signals.powerOfTwo(Math.max(8192, 4 * samples.length));
        double[][] parts = {Arrays.copyOf(samples, n), new double[n]};
        Signals.fft(parts, false);
        this.amplitudes = new double[n / 2 + 1];
        Arrays.setAll(amplitudes, k -> Math.sqrt(parts[0][k] * parts[0][k] + parts[1][k] * parts[1][k]));
    }

    /** A Ricker wavelet with a peak frequency in hertz, amplitude 1, and its peak at t = 1.5 / peak. */
    public static Wavelet ricker(double peak) {
        return ricker(peak, RICKER_HALF_LENGTH / peak);
    }

    /** (1 − 2a²) exp(−a²) with a = π · peak · (t − delay); hertz and seconds. */
    public static Wavelet ricker(double peak, double delay) {
        Require.positive(peak, "The peak frequency");
        Require.finite(delay, "The wavelet's delay");
        int half = (int) (RICKER_HALF_LENGTH * RICKER_SAMPLES_PER_PERIOD);
        double[] samples = new double[2 * half + 1];
        Arrays.setAll(samples, i -> {
            double a = Math.PI * (i - half) / RICKER_SAMPLES_PER_PERIOD;
            return (1 - 2 * a * a) * StrictMath.exp(-a * a);
        });
        return new Wavelet(samples, 1 / (RICKER_SAMPLES_PER_PERIOD * peak), delay - RICKER_HALF_LENGTH / peak);
    }

    /** Samples {@code dt} seconds apart, the first at t = 0. */
    public static Wavelet of(double[] samples, double dt) {
        return new Wavelet(samples.clone(), dt, 0);
    }

    /** A vector of samples {@code dt} seconds apart, the first at t = 0. */
    public static Wavelet of(INDArray samples, double dt) {
        Require.that(
                samples.isVectorOrScalar(), "A wavelet is a vector, not of shape %s", Arrays.toString(samples.shape()));
        return new Wavelet(NdArrays.flatten(samples), dt, 0);
    }

    /** The wavelet multiplied by a constant. */
    public Wavelet times(double factor) {
        return new Wavelet(Arrays.stream(samples).map(value -> value * factor).toArray(), dt, start);
    }

    /** The wavelet, later by some seconds. */
    public Wavelet delayed(double seconds) {
        return new Wavelet(samples, dt, start + seconds);
    }

    /** The wavelet through the causal eight-pole Butterworth filter of {@link Data#lowPass}; the corner is in hertz. */
    public Wavelet lowPass(double corner) {
        Butterworth butterworth = new Butterworth(corner);
        double tail = butterworth.ringing();
        Require.that(tail / dt < 1e7, "A corner of %s Hz lies far below the wavelet's band", corner);
        double[] longer = Arrays.copyOf(samples, samples.length + (int) (tail / dt));
        return new Wavelet(butterworth.filter(longer.length, dt).apply(longer), dt, start);
    }

    /** The value at a time in seconds. */
    public double at(double time) {
        return Signals.interpolate(samples, (time - start) / dt);
    }

    /** ∫ w(t) e^(−iωt) dt at a frequency in hertz, as {real, imaginary}. */
    public double[] spectrum(double hertz) {
        if (Math.abs(hertz) * dt > 0.5) {
            return new double[2];
        }
        double phase = -2 * Math.PI * hertz * start;
        Complex value = Signals.spectrum(samples, 0, samples.length, dt, hertz)
                .multiply(new Complex(StrictMath.cos(phase), StrictMath.sin(phase)));
        return new double[] {value.getReal(), value.getImaginary()};
    }

    /** The frequency of the largest amplitude, in hertz. */
    public double peakFrequency() {
        return maxFrequency(1);
    }

    /** The highest frequency, in hertz, at which the amplitude spectrum reaches a fraction of its peak. */
    public double maxFrequency(double fraction) {
        Require.that(fraction > 0 && fraction <= 1, "The fraction must lie above 0 and up to 1, but is %s", fraction);
        double level = fraction * Arrays.stream(amplitudes).max().orElseThrow();
        int k = amplitudes.length - 1;
        while (amplitudes[k] < level) {
            k--;
        }
        return k / (2 * (amplitudes.length - 1) * dt);
    }

    /** A copy of the samples, as a vector. */
    public INDArray array() {
        return NdArrays.of(samples, samples.length);
    }

    /** A copy of the samples. */
    public double[] toDoubleArray() {
        return samples.clone();
    }

    /** The sample interval in seconds. */
    public double dt() {
        return dt;
    }

    /** The time of the first sample, in seconds. */
    public double start() {
        return start;
    }

    /** The time of the last sample, in seconds. */
    public double end() {
        return start + (samples.length - 1) * dt;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Wavelet that
                && dt == that.dt
                && Double.compare(start, that.start) == 0
                && Arrays.equals(samples, that.samples);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * Arrays.hashCode(samples) + Double.hashCode(dt)) + Double.hashCode(start);
    }

    @Override
    public String toString() {
        return Require.text(
                "Wavelet peaking at %s Hz, from %s to %s s", Require.number(peakFrequency(), 3), start, end());
    }
}
