package org.wavelens.optim.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.bytedeco.openblas.global.openblas;

/** BLAS and LAPACK on flat arrays. A matrix is a run of rows, so a set of vectors lies one after the other. */
public final class Dense {
    /** Eigenvalues in descending order, and their unit vectors as rows. */
    public record Eigen(double[] values, double[] vectors) {
        /** Σ gain(λ) v (v · x). */
        public double[] filtered(double[] x, DoubleUnaryOperator gain) {
            double[] result = new double[x.length];
            for (int k = 0; k < values.length; k++) {
                int first = k * x.length;
                double along = 0;
                for (int i = 0; i < x.length; i++) {
                    along += vectors[first + i] * x[i];
                }
                along *= gain.applyAsDouble(values[k]);
                for (int i = 0; i < x.length; i++) {
                    result[i] += along * vectors[first + i];
                }
            }
            return result;
        }
    }

    private static final int ROWS = openblas.CblasRowMajor;
    private static final int COLUMNS = openblas.LAPACK_COL_MAJOR;
    /** Eigenvalues below this share of the largest are rounding error in a Gram matrix. */
    private static final double NOISE = 1e-13;

    private Dense() {}

    /** A B, with A of m × k and B of k × n. */
    public static double[] times(double[] a, double[] b, int m, int k, int n) {
        return gemm(a, b, false, m, k, n);
    }

    /** A Bᵀ, with A of m × k and B of n × k: the dot products of their rows. */
    public static double[] dots(double[] a, double[] b, int m, int k, int n) {
        return gemm(a, b, true, m, k, n);
    }

    private static double[] gemm(double[] a, double[] b, boolean flipB, int m, int k, int n) {
        double[] c = new double[Math.multiplyExact(m, n)];
        if (c.length > 0 && k > 0) {
            openblas.cblas_dgemm(ROWS, flag(false), flag(flipB), m, n, k, 1, a, k, b, flipB ? k : n, 0, c, n);
        }
        return c;
    }

    private static int flag(boolean transposed) {
        return transposed ? openblas.CblasTrans : openblas.CblasNoTrans;
    }

    /** Adds AᵀA to the upper triangle of an n × n sum, for the first rows of A. */
    public static void addGram(double[] a, int rows, int n, double[] sum) {
        openblas.cblas_dsyrk(ROWS, openblas.CblasUpper, openblas.CblasTrans, n, rows, 1, a, n, 1, sum, n);
    }

    /** Copies the upper triangle onto the lower. */
    public static void mirror(double[] matrix, int n) {
        int tile = 64;
        for (int first = 0; first < n; first += tile) {
            for (int j = first + 1; j < n; j++) {
                for (int i = first; i < Math.min(first + tile, j); i++) {
                    matrix[j * n + i] = matrix[i * n + j];
                }
            }
        }
    }

    /** Makes the rows orthonormal in place, each spanning with those before it what it did. Dependent rows are fine. */
    public static void orthonormalize(double[] vectors, int count, int n) {
        double[] reflectors = new double[count];
        check(openblas.LAPACKE_dgeqrf(COLUMNS, n, count, vectors, n, reflectors), "QR factorization");
        check(openblas.LAPACKE_dorgqr(COLUMNS, n, count, count, vectors, n, reflectors), "QR factorization");
    }

    /** Overwrites the upper triangle of a symmetric matrix with U, where UᵀU is the matrix; false if there is none. */
    public static boolean cholesky(double[] matrix, int n) {
        int status = openblas.LAPACKE_dpotrf(COLUMNS, (byte) 'L', n, matrix, n);
        check(Math.min(status, 0), "Cholesky factorization");
        return status == 0;
    }

    /** Solves UᵀU x = b. A native call would copy the whole factor for each right-hand side. */
    public static double[] solveCholesky(double[] factor, double[] b) {
        int n = b.length;
        double[] x = b.clone();
        for (int i = 0; i < n; i++) {
            double value = x[i] / factor[i * n + i];
            x[i] = value;
            for (int j = i + 1; j < n; j++) {
                x[j] -= factor[i * n + j] * value;
            }
        }
        for (int i = n - 1; i >= 0; i--) {
            double sum = x[i];
            for (int j = i + 1; j < n; j++) {
                sum -= factor[i * n + j] * x[j];
            }
            x[i] = sum / factor[i * n + i];
        }
        return x;
    }

    /** Every eigenpair of a symmetric matrix, which is overwritten. */
    public static Eigen eigen(double[] matrix, int n) {
        double[] ascending = new double[n];
        check(openblas.LAPACKE_dsyevd(COLUMNS, (byte) 'V', (byte) 'L', n, matrix, n, ascending), "eigenvalue solver");
        double[] row = new double[n];
        for (int i = 0; i < n / 2; i++) {
            System.arraycopy(matrix, i * n, row, 0, n);
            System.arraycopy(matrix, (n - 1 - i) * n, matrix, i * n, n);
            System.arraycopy(row, 0, matrix, (n - 1 - i) * n, n);
        }
        return new Eigen(
                IntStream.range(0, n).mapToDouble(i -> ascending[n - 1 - i]).toArray(), matrix);
    }

    /**
     * The eigenpairs above rounding error of a positive semidefinite matrix, which is overwritten. Pivoted Cholesky
     * gives H = L Lᵀ with as many columns as H has rank, and LᵀL is a smaller matrix with the same eigenvalues.
     */
    public static Eigen semidefiniteEigen(double[] matrix, int n) {
        double largest =
                IntStream.range(0, n).mapToDouble(i -> matrix[i * n + i]).max().orElse(0);
        int[] pivots = new int[n];
        int[] found = new int[1];
        int status = openblas.LAPACKE_dpstrf(COLUMNS, (byte) 'L', n, matrix, n, pivots, found, NOISE * largest);
        // A positive status only says that the rank is not full.
        check(Math.min(status, 0), "Cholesky factorization");
        int rank = found[0];
        if (rank == 0) {
            return new Eigen(new double[0], new double[0]);
        }
        double[] factor = new double[rank * n];
        for (int k = 0; k < rank; k++) {
            for (int i = k; i < n; i++) {
                factor[k * n + pivots[i] - 1] = matrix[k * n + i];
            }
        }
        Eigen small = eigen(dots(factor, factor, rank, n, rank), rank);
        double[] values = Arrays.stream(small.values)
                .filter(value -> value > NOISE * small.values[0])
                .toArray();
        double[] vectors = times(small.vectors, factor, values.length, rank, n);
        for (int k = 0; k < values.length; k++) {
            double scale = 1 / Math.sqrt(values[k]);
            for (int i = k * n; i < (k + 1) * n; i++) {
                vectors[i] *= scale;
            }
        }
        return new Eigen(values, vectors);
    }

    private static void check(int status, String routine) {
        if (status != 0) {
            throw new IllegalStateException(
                    "LAPACK's " + routine + " failed with status " + status + "; is every entry finite?");
        }
    }
}
