package org.wavelens.internal;

/** Kaiser-windowed sinc kernels. */
public final class Sinc {
    private Sinc() {}

    /** sinc(x) under a Kaiser window that ends at ±radius; exactly zero at whole x other than 0. */
    public static double windowed(double x, double radius, double beta) {
        if (Math.abs(x) >= radius) {
            return 0;
        }
        if (x == Math.rint(x)) {
            return x == 0 ? 1 : 0;
        }
        return StrictMath.sin(Math.PI * x) / (Math.PI * x) * kaiser(x / radius, beta);
    }

    /** The Kaiser window, for x from −1 to 1. */
    public static double kaiser(double x, double beta) {
        return bessel(beta * Math.sqrt(1 - x * x)) / bessel(beta);
    }

    private static double bessel(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-17 * sum; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
