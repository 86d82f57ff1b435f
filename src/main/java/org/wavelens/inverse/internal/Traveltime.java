package org.wavelens.inverse.internal;

/**
 * ½ τ², with τ = Σ lag c₊⁶ / Σ c₊⁶ and c₊ the positive part of the cross-correlation. That picks the main peak between
 * samples, and passes smoothly from one peak to another where the position of the maximum would jump.
 */
public record Traveltime() implements TimeMeasure {
    @Override
    public Local at(double[] predicted, Trace observed) {
        double presence = observed.presence();
        return presence < ABSENT ? new Silent(predicted.length) : new Lag(predicted, observed, presence);
    }

    private static final class Lag implements Local {
        private final int samples;
        private final double weight;
        private final RealFft fft;
        private final double[] reference;
        private final double[] c;
        private final double total;
        /** In samples. */
        private final double shift;

        Lag(double[] predicted, Trace observed, double presence) {
            samples = predicted.length;
            weight = presence * observed.dt() * observed.dt();
            fft = RealFft.atLeast(2 * samples);
            reference = fft.forward(new Normalization(observed.values(), 0).unit);
            c = correlate(predicted);
            double sum = observed.floor() * observed.floor() * observed.floor();
            double moment = 0;
            for (int j = 0; j < c.length; j++) {
                c[j] = Math.max(0, c[j]);
                double sixth = fourth(j) * c[j] * c[j];
                sum += sixth;
                moment += lag(j) * sixth;
            }
            total = sum;
            shift = moment / sum;
        }

        private double fourth(int j) {
            return c[j] * c[j] * c[j] * c[j];
        }

        private int lag(int j) {
            return j < c.length / 2 ? j : j - c.length;
        }

        /** ∂τ/∂c. */
        private double slope(int j) {
            return 6 * fourth(j) * c[j] * (lag(j) - shift) / total;
        }

        private double[] correlate(double[] trace) {
            return fft.inverse(Spectra.correlation(reference, fft.forward(trace)), fft.length());
        }

        private double[] convolve(double[] lags) {
            return fft.inverse(Spectra.product(reference, fft.forward(lags)), samples);
        }

        @Override
        public double value() {
            return weight * shift * shift / 2;
        }

        @Override
        public double[] derivative() {
            double[] lags = new double[c.length];
            for (int j = 0; j < c.length; j++) {
                lags[j] = weight * shift * slope(j);
            }
            return convolve(lags);
        }

        @Override
        public double[] curvature(double[] change, boolean exact) {
            double[] dc = correlate(change);
            double dShift = 0;
            double dTotal = 0;
            for (int j = 0; j < c.length; j++) {
                dShift += slope(j) * dc[j];
                dTotal += 6 * fourth(j) * c[j] * dc[j];
            }
            double[] lags = new double[c.length];
            for (int j = 0; j < c.length; j++) {
                double bend = 6 * fourth(j) * (5 * dc[j] * (lag(j) - shift) - c[j] * dShift) - slope(j) * dTotal;
                lags[j] = weight * (dShift * slope(j) + (exact ? shift * bend / total : 0));
            }
            return convolve(lags);
        }
    }
}
