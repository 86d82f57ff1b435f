package org.wavelens.inverse.internal;

import org.wavelens.optim.internal.Vectors;

/** Σ ½ |r|² dt up to a threshold δ, and δ (|r| − δ/2) dt beyond. In frequency |r| is the complex modulus. */
public record Huber(double threshold) implements TraceMeasure {
    @Override
    public Local at(double[] predicted, Trace observed) {
        double[] residual = Vectors.mix(1, predicted, -1, observed.values());
        int width = observed.time() ? 1 : 2;
        // Silent data sets no threshold.
        double delta = observed.level() == 0 ? Double.MAX_VALUE : threshold * observed.level() * Math.sqrt(width);
        double[] sizes = new double[residual.length];
        for (int i = 0; i < sizes.length; i++) {
            sizes[i] = observed.time() ? Math.abs(residual[i]) : Math.sqrt(Vectors.dot(residual, residual));
        }
        double dt = observed.dt();
        return new Local() {
            @Override
            public double value() {
                double sum = 0;
                for (double size : sizes) {
                    sum += size <= delta ? size * size / 2 : delta * (size - delta / 2);
                }
                return sum * dt / width;
            }

            @Override
            public double[] derivative() {
                return reweighted(residual);
            }

            /** The Gauss-Newton form is that of reweighted least squares: the exact one vanishes at every outlier. */
            @Override
            public double[] curvature(double[] change, boolean exact) {
                double[] result = reweighted(change);
                for (int i = 0; exact && i < result.length; i++) {
                    if (sizes[i] > delta) {
                        double along = (observed.time() ? residual[i] * change[i] : Vectors.dot(residual, change));
                        result[i] -= dt * (delta / sizes[i]) * (residual[i] / sizes[i]) * (along / sizes[i]);
                    }
                }
                return result;
            }

            private double[] reweighted(double[] values) {
                double[] result = new double[values.length];
                for (int i = 0; i < result.length; i++) {
                    result[i] = dt * values[i] * (sizes[i] <= delta ? 1 : delta / sizes[i]);
                }
                return result;
            }
        };
    }
}
