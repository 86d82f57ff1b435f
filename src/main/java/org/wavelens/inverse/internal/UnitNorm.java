package org.wavelens.inverse.internal;

import org.wavelens.optim.internal.Vectors;

/** A measure of traces scaled to unit norm, as a plain sum over samples. It fades out with the observed trace. */
public record UnitNorm(TraceMeasure measure) implements TraceMeasure {
    @Override
    public Local at(double[] predicted, Trace observed) {
        double presence = observed.presence();
        Normalization scaling = new Normalization(predicted, observed.floor());
        double[] target = new Normalization(observed.values(), observed.floor()).unit;
        Local inner = measure.at(scaling.unit, new Trace(target, 1, observed.time(), 1 / Math.sqrt(target.length)));
        return new Local() {
            @Override
            public double value() {
                return presence * inner.value();
            }

            @Override
            public double[] derivative() {
                return Vectors.times(presence, scaling.apply(inner.derivative()));
            }

            @Override
            public double[] curvature(double[] change, boolean exact) {
                double[] result = scaling.apply(inner.curvature(scaling.apply(change), exact));
                return exact
                        ? Vectors.mix(presence, result, presence, scaling.bend(inner.derivative(), change))
                        : Vectors.times(presence, result);
            }
        };
    }
}
