package org.wavelens.wave.internal.frequency;

/** Gauss-Jordan inversion with partial pivoting, for blocks so small that LAPACK's calls cost more than the work. */
final class SmallInverse {
    static final int LIMIT = 20;

    private final int[] swaps = new int[LIMIT];
    private final double[] pivotColumn = new double[2 * LIMIT];

    /** Inverts the leading n × n block of a complex column-major matrix, and says whether that was possible. */
    boolean invert(double[] a, int n, int lda) {
        int stride = 2 * lda;
        for (int k = 0; k < n; k++) {
            int best = k;
            double largest = 0;
            for (int j = k; j < n; j++) {
                double size = Math.abs(a[j * stride + 2 * k]) + Math.abs(a[j * stride + 2 * k + 1]);
                if (size > largest) {
                    largest = size;
                    best = j;
                }
            }
            if (largest == 0) {
                return false;
            }
            swaps[k] = best;
            if (best != k) {
                swap(a, k * stride, best * stride, 2, n);
            }
            eliminate(a, n, stride, k);
        }
        for (int k = n - 1; k >= 0; k--) {
            if (swaps[k] != k) {
                swap(a, 2 * k, 2 * swaps[k], stride, n);
            }
        }
        return true;
    }

    private void eliminate(double[] a, int n, int stride, int k) {
        int column = k * stride;
        double re = a[column + 2 * k];
        double im = a[column + 2 * k + 1];
        double scale = 1 / (re * re + im * im);
        re *= scale;
        im *= -scale;
        a[column + 2 * k] = 1;
        a[column + 2 * k + 1] = 0;
        double[] pivot = pivotColumn;
        for (int i = 0; i < 2 * n; i += 2) {
            pivot[i] = a[column + i] * re - a[column + i + 1] * im;
            pivot[i + 1] = a[column + i] * im + a[column + i + 1] * re;
        }
        System.arraycopy(pivot, 0, a, column, 2 * n);
        for (int j = 0; j < n; j++) {
            int other = j * stride;
            double fr = a[other + 2 * k];
            double fi = a[other + 2 * k + 1];
            if (j != k && (fr != 0 || fi != 0)) {
                a[other + 2 * k] = 0;
                a[other + 2 * k + 1] = 0;
                for (int i = 0; i < 2 * n; i += 2) {
                    a[other + i] -= fr * pivot[i] - fi * pivot[i + 1];
                    a[other + i + 1] -= fr * pivot[i + 1] + fi * pivot[i];
                }
            }
        }
    }

    private static void swap(double[] a, int first, int second, int step, int count) {
        for (int i = 0; i < count * step; i += step) {
            for (int part = i; part < i + 2; part++) {
                double kept = a[first + part];
                a[first + part] = a[second + part];
                a[second + part] = kept;
            }
        }
    }
}
