package org.wavelens.optim.internal;

/** Arithmetic on plain vectors, summed in a fixed order. No argument is changed, except by {@link #addTo}. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    /** The largest absolute entry; NaN if there is one. */
    public static double maxAbs(double[] a) {
        double largest = 0;
        for (double value : a) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    public static double[] times(double factor, double[] a) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = factor * a[i];
        }
        return result;
    }

    /** a + factor · b. */
    public static double[] plus(double[] a, double factor, double[] b) {
        double[] result = a.clone();
        addTo(result, factor, b);
        return result;
    }

    public static double[] minus(double[] a, double[] b) {
        return plus(a, -1, b);
    }

    public static void addTo(double[] sum, double factor, double[] term) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * term[i];
        }
    }

    public static double sum(double[] a) {
        double sum = 0;
        for (double value : a) {
            sum += value;
        }
        return sum;
    }

    /** α a + β b. */
    public static double[] mix(double alpha, double[] a, double beta, double[] b) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = alpha * a[i] + beta * b[i];
        }
        return result;
    }
}
