package org.wavelens.inverse;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Require;
import org.wavelens.survey.Data;
import org.wavelens.survey.Wavelet;
import org.wavelens.survey.internal.Signals;

/** Makes data look as if another wavelet had been fired: F = W′ W̄ / (|W|² + ε), where ε caps the gain. */
final class MatchingFilter {
    private static final double WATER_LEVEL = 1e-3;
    /** The share of the new wavelet's energy that may lie where the old one has none. */
    private static final double MOST_LOST = 0.01;

    private MatchingFilter() {}

    /** The old wavelet is null for a unit spectrum. */
    static Data shape(Data data, @Nullable Wavelet from, Wavelet to) {
        if (!data.isTime()) {
            return spectra(data, from, to);
        }
        Wavelet old = Objects.requireNonNull(from);
        double peak = power(at(old, old.peakFrequency()));
        double level = WATER_LEVEL * WATER_LEVEL * peak;
        double newPeak = power(at(to, to.peakFrequency()));
        // Both spectra may vanish at 0 Hz while their ratio does not; a notch there would ring through the record.
        double nearZero = 0.01 * Math.min(old.peakFrequency(), to.peakFrequency());
        DoubleFunction<Complex> response = frequency -> {
            double hertz = frequency == 0 ? nearZero : frequency;
            Complex given = at(old, hertz);
            Complex wanted = at(to, hertz);
            double water = level * (power(wanted) / newPeak + WATER_LEVEL * WATER_LEVEL);
            Complex ratio = wanted.multiply(given.conjugate()).divide(power(given) + water);
            return frequency == 0 ? new Complex(ratio.getReal()) : ratio;
        };
        requireBand(old, to, response);
        int samples = data.samples();
        double tail = 2 * (Math.max(old.end(), to.end()) - Math.min(old.start(), to.start()));
        // The filter looks ahead, so the record is continued by reflection, and faded, in place of being cut off.
        int fade = (int) Math.min(samples - 1, 1 / (old.peakFrequency() * data.dt()));
        UnaryOperator<double[]> filter = Signals.filter(samples + fade, data.dt(), response, tail);
        return Data.traces(data.survey(), data.dt(), samples, shot -> {
                    double[] values = data.toDoubleArray(shot);
                    for (int first = 0; first < values.length; first += samples) {
                        double[] trace = Arrays.copyOfRange(values, first, first + samples + fade);
                        for (int i = 1; i <= fade; i++) {
                            double share = 0.5 + 0.5 * StrictMath.cos(Math.PI * i / fade);
                            trace[samples - 1 + i] = share * (2 * trace[samples - 1] - trace[samples - 1 - i]);
                        }
                        System.arraycopy(filter.apply(trace), 0, values, first, samples);
                    }
                    return values;
                })
                .withValidFrom(data::validFrom);
    }

    private static void requireBand(Wavelet from, Wavelet to, DoubleFunction<Complex> response) {
        double highest = to.maxFrequency(1e-3);
        double lost = 0;
        double all = 0;
        for (int k = 0; k <= 200; k++) {
            double hertz = highest * k / 200;
            all += power(at(to, hertz));
            lost += power(at(to, hertz).subtract(at(from, hertz).multiply(response.apply(hertz))));
        }
        Require.that(
                lost <= MOST_LOST * all,
                "The data cannot be shaped to the wavelet peaking at %s Hz: %s %% of its energy lies outside the band of"
                        + " the data's, which peaks at %s Hz. Give the stage its own data with Stage.wavelet(wavelet, data)",
                Require.number(to.peakFrequency(), 3),
                Require.number(100 * lost / all, 2),
                Require.number(from.peakFrequency(), 3));
    }

    private static Data spectra(Data data, @Nullable Wavelet from, Wavelet to) {
        double[] hertz = data.frequencies();
        Complex[] gains = new Complex[hertz.length];
        for (int f = 0; f < hertz.length; f++) {
            gains[f] = at(to, hertz[f]).divide(from == null ? Complex.ONE : at(from, hertz[f]));
            Require.that(Double.isFinite(gains[f].abs()), "The data's wavelet has no energy at %s Hz", hertz[f]);
        }
        return Data.spectra(data.survey(), hertz, shot -> {
                    double[] values = data.toDoubleArray(shot);
                    for (int i = 0; i < values.length; i += 2) {
                        Complex shaped = new Complex(values[i], values[i + 1]).multiply(gains[i / 2 % hertz.length]);
                        values[i] = shaped.getReal();
                        values[i + 1] = shaped.getImaginary();
                    }
                    return values;
                })
                .withValidFrom(data::validFrom);
    }

    private static Complex at(Wavelet wavelet, double hertz) {
        double[] parts = wavelet.spectrum(hertz);
        return new Complex(parts[0], parts[1]);
    }

    private static double power(Complex value) {
        return value.getReal() * value.getReal() + value.getImaginary() * value.getImaginary();
    }
}
