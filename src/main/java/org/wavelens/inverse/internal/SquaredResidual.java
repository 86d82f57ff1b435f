package org.wavelens.inverse.internal;

import org.wavelens.optim.internal.Vectors;

/** ½ Σ Δd² dt. */
public record SquaredResidual() implements TraceMeasure {
    @Override
    public Local at(double[] predicted, Trace observed) {
        double[] residual = Vectors.mix(1, predicted, -1, observed.values());
        return new Local() {
            @Override
            public double value() {
                return Vectors.dot(residual, residual) * observed.dt() / 2;
            }

            @Override
            public double[] derivative() {
                return Vectors.times(observed.dt(), residual);
            }

            @Override
            public double[] curvature(double[] change, boolean exact) {
                return Vectors.times(observed.dt(), change);
            }
        };
    }
}
