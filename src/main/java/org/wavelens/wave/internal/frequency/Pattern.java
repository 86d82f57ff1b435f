package org.wavelens.wave.internal.frequency;

/**
 * Where a complex symmetric matrix is not zero. Entry e joins {@code row[e]} and {@code column[e]}, stands for its mirror
 * image too, and has its real part at {@code 2 * value[e]} of an array of values.
 */
record Pattern(int size, int[] row, int[] column, int[] value) {
    /** Subtracts A x from y, both {@code [row][count][real, imaginary]}. */
    void subtractProduct(double[] values, double[] x, double[] y, int count) {
        int width = 2 * count;
        for (int e = 0; e < row.length; e++) {
            double re = values[2 * value[e]];
            double im = values[2 * value[e] + 1];
            subtract(re, im, x, row[e] * width, y, column[e] * width, width);
            if (row[e] != column[e]) {
                subtract(re, im, x, column[e] * width, y, row[e] * width, width);
            }
        }
    }

    /** Subtracts a complex multiple of a run of x from a run of y; offsets and the width count doubles. */
    static void subtract(double re, double im, double[] x, int from, double[] y, int to, int width) {
        for (int i = 0; i < width; i += 2) {
            double xr = x[from + i];
            double xi = x[from + i + 1];
            y[to + i] -= re * xr - im * xi;
            y[to + i + 1] -= re * xi + im * xr;
        }
    }

    /** The largest entry of each row, in the 1-norm of its two parts. */
    double[] rowScales(double[] values) {
        double[] scales = new double[size];
        for (int e = 0; e < row.length; e++) {
            double magnitude = Math.abs(values[2 * value[e]]) + Math.abs(values[2 * value[e] + 1]);
            if (magnitude > scales[row[e]]) {
                scales[row[e]] = magnitude;
            }
            if (magnitude > scales[column[e]]) {
                scales[column[e]] = magnitude;
            }
        }
        return scales;
    }

    /** The backward error of one solution: the largest |b − A x| over the largest single |a| |x|. Overwrites b. */
    double backwardError(double[] values, double[] rowScales, double[] x, double[] b) {
        for (int e = 0; e < row.length; e++) {
            double re = values[2 * value[e]];
            double im = values[2 * value[e] + 1];
            int i = 2 * row[e];
            int j = 2 * column[e];
            b[i] -= re * x[j] - im * x[j + 1];
            b[i + 1] -= re * x[j + 1] + im * x[j];
            if (i != j) {
                b[j] -= re * x[i] - im * x[i + 1];
                b[j + 1] -= re * x[i + 1] + im * x[i];
            }
        }
        double residual = 0;
        double largest = Double.MIN_NORMAL;
        for (int i = 0; i < size; i++) {
            residual = Math.max(residual, Math.abs(b[2 * i]) + Math.abs(b[2 * i + 1]));
            largest = Math.max(largest, rowScales[i] * (Math.abs(x[2 * i]) + Math.abs(x[2 * i + 1])));
        }
        return residual / largest;
    }
}
