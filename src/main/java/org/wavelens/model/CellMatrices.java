package org.wavelens.model;

import java.util.ArrayList;
import java.util.List;

/** A small matrix in every cell, stored as {@code [row][column][cell]}. */
final class CellMatrices {
    private static final double SINGULAR = 1e-11;
    private static final int SAMPLED_CELLS = 64;

    private CellMatrices() {}

    /** The inverse in every cell; NaN where there is none. */
    static double[][][] invert(double[][][] matrices) {
        int n = matrices.length;
        int cells = matrices[0][0].length;
        double[][][] inverses = new double[n][n][cells];
        double[][] work = new double[n][2 * n];
        boolean regular = false;
        for (int cell = 0; cell < cells; cell++) {
            // Most lists of parameters have one matrix everywhere.
            if (cell == 0 || differsFromPrevious(matrices, cell)) {
                load(matrices, cell, work);
                regular = eliminate(work);
            }
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    inverses[i][j][cell] = regular ? work[i][n + j] : Double.NaN;
                }
            }
        }
        return inverses;
    }

    private static boolean differsFromPrevious(double[][][] matrices, int cell) {
        for (double[][] row : matrices) {
            for (double[] entry : row) {
                if (entry[cell] != entry[cell - 1]) {
                    return true;
                }
            }
        }
        return false;
    }

    /** One cell's matrix beside the identity, with each row scaled by its largest entry. */
    private static void load(double[][][] matrices, int cell, double[][] work) {
        int n = matrices.length;
        for (int i = 0; i < n; i++) {
            double largest = 0;
            for (int j = 0; j < n; j++) {
                largest = Math.max(largest, Math.abs(matrices[i][j][cell]));
            }
            for (int j = 0; j < n; j++) {
                work[i][j] = matrices[i][j][cell] / largest;
                work[i][n + j] = i == j ? 1 / largest : 0;
            }
        }
    }

    /** Gauss-Jordan elimination with row pivoting; false if the left half is singular. */
    private static boolean eliminate(double[][] rows) {
        int n = rows.length;
        for (int k = 0; k < n; k++) {
            for (int i = k + 1; i < n; i++) {
                if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) {
                    double[] swapped = rows[i];
                    rows[i] = rows[k];
                    rows[k] = swapped;
                }
            }
            double pivot = rows[k][k];
            if (!(Math.abs(pivot) > SINGULAR)) {
                return false;
            }
            for (int j = k; j < 2 * n; j++) {
                rows[k][j] /= pivot;
            }
            for (int i = 0; i < n; i++) {
                double factor = i == k ? 0 : rows[i][k];
                for (int j = k; j < 2 * n && factor != 0; j++) {
                    rows[i][j] -= factor * rows[k][j];
                }
            }
        }
        return true;
    }

    /** Whether the rows are independent in any of a spread of cells. */
    static boolean independentSomewhere(List<double[][]> rows) {
        int cells = rows.get(0)[0].length;
        for (int sample = 0; sample < SAMPLED_CELLS; sample++) {
            // Steps of the golden ratio avoid landing in one row or column every time.
            if (independent(rows, (int) (cells * (sample * 0.6180339887498949 % 1)))) {
                return true;
            }
        }
        return false;
    }

    private static boolean independent(List<double[][]> rows, int cell) {
        List<double[]> basis = new ArrayList<>();
        for (double[][] row : rows) {
            double[] vector = new double[row.length];
            for (int j = 0; j < vector.length; j++) {
                vector[j] = row[j][cell];
            }
            double length = Math.sqrt(dot(vector, vector));
            for (double[] unit : basis) {
                double along = dot(vector, unit);
                for (int j = 0; j < vector.length; j++) {
                    vector[j] -= along * unit[j];
                }
            }
            double rest = Math.sqrt(dot(vector, vector));
            if (!(rest > 1e-9 * length)) {
                return false;
            }
            for (int j = 0; j < vector.length; j++) {
                vector[j] /= rest;
            }
            basis.add(vector);
        }
        return true;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += a[j] * b[j];
        }
        return sum;
    }
}
