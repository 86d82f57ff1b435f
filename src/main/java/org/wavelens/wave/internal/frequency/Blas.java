package org.wavelens.wave.internal.frequency;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;

import java.nio.DoubleBuffer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * One thread's access to OpenBLAS's complex routines, with a native scratch area. Matrices are column-major and given by
 * address. While any of these is open OpenBLAS runs on one thread, because its threads change the order of sums.
 */
final class Blas implements AutoCloseable {
    /** A pointer that can be moved, so that calls allocate nothing. */
    static final class Address extends DoublePointer {
        Address at(long newAddress) {
            address = newAddress;
            return this;
        }
    }

    private static final class Indices extends IntPointer {
        void moveTo(long newAddress) {
            address = newAddress;
        }
    }

    /** LAPACK's workspace for an inverse, in columns. */
    static final int INVERSE_COLUMNS = 64;

    private static final int CONSTANTS = 4;
    private static int users;
    private static int otherThreads;

    /** Holds the constants 1, −1 and 0, then the scratch area. */
    private final NativeBuffer memory;

    private final DoubleBuffer doubles;
    private final Address one = new Address();
    private final Address minusOne = new Address();
    private final Address zero = new Address();
    private final Address first = new Address();
    private final Address second = new Address();
    private final Address result = new Address();
    private final Indices pivots = new Indices();

    /** Opens it with a scratch area of so many complex numbers. */
    Blas(long scratch) {
        memory = NativeBuffer.of(CONSTANTS + scratch);
        doubles = memory.doubles().put(0, new double[] {1, 0, -1, 0, 0, 0});
        one.at(memory.address(0));
        minusOne.at(memory.address(1));
        zero.at(memory.address(2));
        enter();
    }

    static void load() {
        Loader.load(openblas_nolapack.class);
    }

    private static synchronized void enter() {
        if (users++ == 0) {
            otherThreads = openblas_nolapack.blas_get_num_threads();
            openblas_nolapack.blas_set_num_threads(1);
        }
    }

    private static synchronized void leave() {
        // The count is negative until someone sets it, as ND4J does when it loads.
        if (--users == 0 && otherThreads > 1) {
            openblas_nolapack.blas_set_num_threads(otherThreads);
        }
    }

    /** The address of a complex number in the scratch area. */
    long scratch(int index) {
        return memory.address((long) CONSTANTS + index);
    }

    /** Copies complex numbers to the start of the scratch area. */
    void put(double[] values, int count) {
        doubles.put(2 * CONSTANTS, values, 0, 2 * count);
    }

    /** Copies complex numbers out of the scratch area. */
    void get(int index, double[] values, int to, int count) {
        doubles.get(2 * (CONSTANTS + index), values, 2 * to, 2 * count);
    }

    /** Replaces the n × n matrix at the start of the scratch area by the mean of itself and its transpose. */
    void symmetrize(int n, int lda) {
        for (int j = 1; j < n; j++) {
            for (int i = 0; i < j; i++) {
                int upper = 2 * (CONSTANTS + j * lda + i);
                int lower = 2 * (CONSTANTS + i * lda + j);
                double re = 0.5 * (doubles.get(upper) + doubles.get(lower));
                double im = 0.5 * (doubles.get(upper + 1) + doubles.get(lower + 1));
                doubles.put(upper, re).put(upper + 1, im).put(lower, re).put(lower + 1, im);
            }
        }
    }

    void copy(long from, long to, int count) {
        Pointer.memcpy(result.at(to), first.at(from), (long) count * NativeBuffer.COMPLEX_BYTES);
    }

    /** C = A B, with C of m × n and k the inner size. */
    void times(int m, int n, int k, long a, int lda, long b, int ldb, long c, int ldc) {
        gemm(CblasNoTrans, one, zero, m, n, k, a, lda, b, ldb, c, ldc);
    }

    /** C = −A B. */
    void minusTimes(int m, int n, int k, long a, int lda, long b, int ldb, long c, int ldc) {
        gemm(CblasNoTrans, minusOne, zero, m, n, k, a, lda, b, ldb, c, ldc);
    }

    /** C = A Bᵀ. */
    void timesTransposed(int m, int n, int k, long a, int lda, long b, int ldb, long c, int ldc) {
        gemm(CblasTrans, one, zero, m, n, k, a, lda, b, ldb, c, ldc);
    }

    /** C += A Bᵀ. */
    void addTimesTransposed(int m, int n, int k, long a, int lda, long b, int ldb, long c, int ldc) {
        gemm(CblasTrans, one, one, m, n, k, a, lda, b, ldb, c, ldc);
    }

    private void gemm(
            int form,
            Address alpha,
            Address beta,
            int m,
            int n,
            int k,
            long a,
            int lda,
            long b,
            int ldb,
            long c,
            int ldc) {
        openblas_nolapack.cblas_zgemm(
                CblasColMajor,
                CblasNoTrans,
                form,
                m,
                n,
                k,
                alpha,
                first.at(a),
                lda,
                second.at(b),
                ldb,
                beta,
                result.at(c),
                ldc);
    }

    /**
     * Inverts in place by LU with partial pivoting, and says whether that was possible. The work area holds
     * {@link #INVERSE_COLUMNS} + 1 columns.
     */
    boolean invert(int n, long a, int lda, long work) {
        int length = n * INVERSE_COLUMNS;
        pivots.moveTo(work + (long) length * NativeBuffer.COMPLEX_BYTES);
        int layout = openblas.LAPACK_COL_MAJOR;
        return openblas.LAPACKE_zgetrf_work(layout, n, n, first.at(a), lda, pivots) == 0
                && openblas.LAPACKE_zgetri_work(layout, n, first, lda, pivots, second.at(work), length) == 0;
    }

    @Override
    public void close() {
        leave();
        memory.close();
    }
}
