package org.wavelens.optim.internal;

/** A position with the function's value and gradient there. The arrays are never changed. */
public final class Point {
    public final double[] x;
    public final double value;
    public final double[] gradient;

    public Point(double[] x, double value, double[] gradient) {
        this.x = x;
        this.value = value;
        this.gradient = gradient;
    }

    public boolean isFinite() {
        return Double.isFinite(value) && Double.isFinite(Vectors.maxAbs(gradient));
    }
}
