package org.wavelens.inverse.internal;

import org.wavelens.optim.internal.Vectors;

/**
 * ½ |t f|² / |f|² for the filter f that turns the observed trace into the predicted one, F = P / D.
 *
 * <p>Both norms are taken in frequency, where t f is i dF/dω, under the weight B = (|D|² / (|D|² + ε))². Putting the
 * weight outside the derivative, and not into F, keeps the edges of the band from lengthening the filter: the measure
 * is zero for equal traces. B F = M D P and B i dF/dω = M (D T[p] − T[d] P), where M = D̄² / (|D|² + ε)² and T[p] is the
 * transform of t p.
 */
public record Deconvolution(double waterLevel) implements TimeMeasure {
    @Override
    public Local at(double[] predicted, Trace observed) {
        double presence = observed.presence();
        return presence < ABSENT ? new Silent(predicted.length) : new Filter(predicted, observed, presence, waterLevel);
    }

    private static final class Filter implements Local {
        private final int samples;
        private final double weight;
        private final RealFft fft;
        /** M D. */
        private final double[] inverse;
        /** M T[d]. */
        private final double[] delay;

        private final double[] filter;
        private final double[] lagged;
        private final double energy;
        /** The mean square lag, in samples. */
        private final double spread;

        Filter(double[] predicted, Trace observed, double presence, double waterLevel) {
            samples = predicted.length;
            weight = presence * observed.dt() * observed.dt();
            fft = RealFft.atLeast(samples + samples / 4);
            double[] unit = new Normalization(observed.values(), 0).unit;
            double[] d = fft.forward(unit);
            double[] power = Spectra.correlation(d, d);
            double peak = 0;
            for (double value : power) {
                peak = Math.max(peak, value);
            }
            double[] wiener = new double[d.length];
            for (int k = 0; k < d.length; k += 2) {
                wiener[k] = d[k] / (power[k] + waterLevel * peak);
                wiener[k + 1] = -d[k + 1] / (power[k] + waterLevel * peak);
            }
            double[] m = Spectra.product(wiener, wiener);
            inverse = Spectra.product(m, d);
            delay = Spectra.product(m, fft.forward(timesLag(unit)));
            double[][] pushed = push(predicted);
            filter = pushed[0];
            lagged = pushed[1];
            double[] band = Spectra.product(inverse, d);
            energy = Spectra.dot(filter, filter) + observed.floor() * Spectra.dot(band, band);
            spread = Spectra.dot(lagged, lagged) / energy;
        }

        private static double[] timesLag(double[] trace) {
            double[] result = new double[trace.length];
            for (int i = 0; i < trace.length; i++) {
                result[i] = i * trace[i];
            }
            return result;
        }

        /** The weighted spectra of f and t f, which are linear in the trace. */
        private double[][] push(double[] trace) {
            double[] p = fft.forward(trace);
            double[] moment = Spectra.product(inverse, fft.forward(timesLag(trace)));
            return new double[][] {Spectra.product(inverse, p), Spectra.addProduct(moment, -1, delay, p)};
        }

        /** The transpose of {@link #push}, over the filter's energy. */
        private double[] pull(double[] alongFilter, double[] alongLagged) {
            double[] direct = Spectra.addCorrelation(Spectra.correlation(inverse, alongFilter), -1, delay, alongLagged);
            double[] timed = timesLag(fft.inverse(Spectra.correlation(inverse, alongLagged), samples));
            double factor = weight * fft.length() / (2 * energy);
            return Vectors.mix(factor, fft.inverse(direct, samples), factor, timed);
        }

        @Override
        public double value() {
            return weight * spread / 2;
        }

        @Override
        public double[] derivative() {
            return pull(Vectors.times(-spread, filter), lagged);
        }

        @Override
        public double[] curvature(double[] change, boolean exact) {
            double[][] pushed = push(change);
            double growth = Spectra.dot(filter, pushed[0]) / energy;
            double stretch = Spectra.dot(lagged, pushed[1]) / energy;
            if (!exact) {
                return pull(
                        Vectors.times(growth * spread - stretch, filter), Vectors.mix(1, pushed[1], -growth, lagged));
            }
            return pull(
                    Vectors.mix(4 * growth * spread - 2 * stretch, filter, -spread, pushed[0]),
                    Vectors.mix(1, pushed[1], -2 * growth, lagged));
        }
    }
}
