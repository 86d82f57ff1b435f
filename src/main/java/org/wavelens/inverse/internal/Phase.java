package org.wavelens.inverse.internal;

import org.wavelens.optim.internal.Vectors;

/** ½ mean |e^(iφp) − e^(iφd)|², with φ the instantaneous phase. It has no jumps of 2π, and fades out where it is quiet. */
public record Phase() implements TraceMeasure {
    /** Phases fade out below this share of the observed trace's peak envelope. */
    private static final double WATER_LEVEL = 0.05;

    @Override
    public Local at(double[] predicted, Trace observed) {
        int n = predicted.length;
        double[] turned = Analytic.hilbert(observed.values());
        double peak = Math.max(Analytic.peak(observed.values(), turned), observed.level() * observed.level());
        double floor = WATER_LEVEL * WATER_LEVEL * peak;
        Analytic d = Analytic.of(observed.values(), turned, floor);
        Analytic p = Analytic.of(predicted, Analytic.hilbert(predicted), floor);
        double[] cos = new double[n];
        double[] sin = new double[n];
        double[] rx = new double[n];
        double[] ry = new double[n];
        for (int i = 0; i < n; i++) {
            cos[i] = p.x()[i] * p.inverse(i);
            sin[i] = p.y()[i] * p.inverse(i);
            rx[i] = cos[i] - d.x()[i] * d.inverse(i);
            ry[i] = sin[i] - d.y()[i] * d.inverse(i);
        }
        return new Local() {
            @Override
            public double value() {
                return (Vectors.dot(rx, rx) + Vectors.dot(ry, ry)) / (2 * n);
            }

            @Override
            public double[] derivative() {
                double[][] slope = tangent(rx, ry);
                return Analytic.pull(slope[0], slope[1], 1.0 / n);
            }

            @Override
            public double[] curvature(double[] change, boolean exact) {
                double[] changeY = Analytic.hilbert(change);
                double[][] du = tangent(change, changeY);
                double[][] result = tangent(du[0], du[1]);
                double[][] slope = tangent(rx, ry);
                for (int i = 0; exact && i < n; i++) {
                    double radial = cos[i] * rx[i] + sin[i] * ry[i];
                    double turn = du[0][i] * rx[i] + du[1][i] * ry[i];
                    double growth = cos[i] * change[i] + sin[i] * changeY[i];
                    result[0][i] -= (du[0][i] * radial + cos[i] * turn + slope[0][i] * growth) * p.inverse(i);
                    result[1][i] -= (du[1][i] * radial + sin[i] * turn + slope[1][i] * growth) * p.inverse(i);
                }
                return Analytic.pull(result[0], result[1], 1.0 / n);
            }

            /** The symmetric derivative of (cos, sin) with respect to (x, y), times a vector. */
            private double[][] tangent(double[] x, double[] y) {
                double[][] result = new double[2][n];
                for (int i = 0; i < n; i++) {
                    double radial = cos[i] * x[i] + sin[i] * y[i];
                    result[0][i] = (x[i] - cos[i] * radial) * p.inverse(i);
                    result[1][i] = (y[i] - sin[i] * radial) * p.inverse(i);
                }
                return result;
            }
        };
    }
}
