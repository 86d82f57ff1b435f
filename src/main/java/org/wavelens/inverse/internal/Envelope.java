package org.wavelens.inverse.internal;

import org.wavelens.optim.internal.Vectors;

/** ½ Σ (envelope of p − envelope of d)² dt. */
public record Envelope() implements TraceMeasure {
    /** The envelope's floor, as a share of the observed trace's peak. */
    private static final double WATER_LEVEL = 0.01;

    @Override
    public Local at(double[] predicted, Trace observed) {
        int n = predicted.length;
        double[] turned = Analytic.hilbert(observed.values());
        double floor = WATER_LEVEL * WATER_LEVEL * Analytic.peak(observed.values(), turned) + observed.floor() / n;
        Analytic p = Analytic.of(predicted, Analytic.hilbert(predicted), floor);
        double[] residual = Vectors.mix(
                1,
                p.envelope(),
                -1,
                Analytic.of(observed.values(), turned, floor).envelope());
        return new Local() {
            @Override
            public double value() {
                return Vectors.dot(residual, residual) * observed.dt() / 2;
            }

            @Override
            public double[] derivative() {
                double[] x = new double[n];
                double[] y = new double[n];
                for (int i = 0; i < n; i++) {
                    double ratio = residual[i] * p.inverse(i);
                    x[i] = ratio * p.x()[i];
                    y[i] = ratio * p.y()[i];
                }
                return Analytic.pull(x, y, observed.dt());
            }

            @Override
            public double[] curvature(double[] change, boolean exact) {
                double[] x = change.clone();
                double[] y = Analytic.hilbert(change);
                for (int i = 0; i < n; i++) {
                    double cos = p.x()[i] * p.inverse(i);
                    double sin = p.y()[i] * p.inverse(i);
                    double ratio = exact ? residual[i] * p.inverse(i) : 0;
                    double radial = (1 - ratio) * (cos * x[i] + sin * y[i]);
                    x[i] = radial * cos + ratio * x[i];
                    y[i] = radial * sin + ratio * y[i];
                }
                return Analytic.pull(x, y, observed.dt());
            }
        };
    }
}
