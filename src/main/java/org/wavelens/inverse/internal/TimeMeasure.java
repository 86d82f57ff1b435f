package org.wavelens.inverse.internal;

import org.wavelens.optim.internal.Vectors;

/** A measure that is ½ τ² for a trace shifted by τ seconds, times {@link TraceMeasure.Trace#presence}. */
interface TimeMeasure extends TraceMeasure {
    /** A trace with less presence is left out, before its powers underflow. */
    double ABSENT = 1e-30;

    /**
     * The measure of a shift by one radian, which least squares rates like a missing prediction. A quarter period is
     * taken from the first zero of the autocorrelation, which white noise hardly moves.
     */
    @Override
    default double size(Trace observed) {
        double[] d = observed.values();
        double before = Vectors.dot(d, d);
        for (int lag = 1; before > 0; lag++) {
            double sum = 0;
            for (int i = lag; i < d.length; i++) {
                sum += d[i] * d[i - lag];
            }
            if (sum <= 0) {
                double radian = (lag + sum / (before - sum)) * observed.dt() / (Math.PI / 2);
                return observed.presence() * radian * radian / 2;
            }
            before = sum;
        }
        return 0;
    }

    /** The measure where nothing was observed. */
    record Silent(int samples) implements Local {
        @Override
        public double value() {
            return 0;
        }

        @Override
        public double[] derivative() {
            return new double[samples];
        }

        @Override
        public double[] curvature(double[] change, boolean exact) {
            return new double[samples];
        }
    }
}
