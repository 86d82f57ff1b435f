package org.wavelens.inverse.internal;

/** A measure that is ½ τ² for a trace shifted by τ seconds, times {@link TraceMeasure.Trace#presence}. */
interface TimeMeasure extends TraceMeasure {
    /** A trace with less presence is left out, before its powers underflow. */
    double ABSENT = 1e-30;

    /** ½ / ω², with ω the trace's RMS angular frequency: least squares rates that shift like a missing prediction. */
    @Override
    default double size(Trace observed) {
        double[] d = observed.values();
        double steps = d[0] * d[0];
        for (int i = 1; i < d.length; i++) {
            steps += (d[i] - d[i - 1]) * (d[i] - d[i - 1]);
        }
        return steps == 0 ? 0 : observed.presence() * observed.dt() * observed.dt() * Vectors.dot(d, d) / (2 * steps);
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
