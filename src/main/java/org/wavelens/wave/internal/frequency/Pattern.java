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

    /** The backward error of one solution: the largest |b − A x| over the largest |A| |x|. Overwrites b. */
    double backwardError(double[] values, double[] x, double[] b) {
        double[] scale = new double[size];
        for (int e = 0; e < row.length; e++) {
            double re = values[2 * value[e]];
            double im = values[2 * value[e] + 1];
            double magnitude = Math.abs(re) + Math.abs(im);
            int i = 2 * row[e];
            int j = 2 * column[e];
            b[i] -= re * x[j] - im * x[j + 1];
            b[i + 1] -= re * x[j + 1] + im * x[j];
            scale[row[e]] += magnitude * (Math.abs(x[j]) + Math.abs(x[j + 1]));
            if (i != j) {
                b[j] -= re * x[i] - im * x[i + 1];
                b[j + 1] -= re * x[i + 1] + im * x[i];
                scale[column[e]] += magnitude * (Math.abs(x[i]) + Math.abs(x[i + 1]));
            }
        }
        double residual = 0;
        double largest = Double.MIN_NORMAL;
        for (int i = 0; i < size; i++) {
            residual = Math.max(residual, Math.abs(b[2 * i]) + Math.abs(b[2 * i + 1]));
            largest = Math.max(largest, scale[i]);
        }
        return residual / largest;
    }
}
