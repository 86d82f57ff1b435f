package org.wavelens.wave.internal.frequency;

import java.util.Arrays;
import org.wavelens.internal.Parallel;
import org.wavelens.internal.Progress;
import org.wavelens.wave.internal.frequency.Dissection.Front;

/**
 * The factors of a complex symmetric matrix, which solve with it and so with its transpose. Right-hand sides are
 * {@code [row][count][real, imaginary]}.
 *
 * <p>Pivots are chosen within a front only, so a piece of the grid that is close to resonance loses digits. Every solve
 * is therefore checked, and refined until they are back.
 */
final class Factorization implements AutoCloseable {
    private static final double GOOD_ERROR = 1e-13;
    private static final double WORST_ERROR = 1e-11;

    private final Dissection tree;
    private final double[] values;
    private final NativeBuffer factors;

    Factorization(Dissection tree, double[] values, int threads) {
        this.tree = tree;
        this.values = values;
        this.factors = NativeBuffer.of(tree.factorSize());
        boolean done = false;
        try (Elimination elimination = new Elimination(tree, values, factors)) {
            elimination.run(tree.root, 0, threads);
            done = true;
        } finally {
            if (!done) {
                factors.close();
            }
        }
    }

    /** The bytes of the factors and of the work that makes them. */
    static long bytes(Dissection tree) {
        return NativeBuffer.COMPLEX_BYTES * tree.factorSize() + 2 * Elimination.bytes(tree);
    }

    static IllegalStateException breakdown() {
        return new IllegalStateException("The direct solver broke down, because a part of the grid resonates at exactly"
                + " this frequency; change the frequency by one part in a million");
    }

    /** Writes A⁻¹ b to x. Rows beyond the matrix are left alone. */
    void solve(double[] b, double[] x, int count, int threads) {
        int length = 2 * count * tree.pattern.size();
        System.arraycopy(b, 0, x, 0, length);
        substitute(x, count, threads);
        double previous = Double.POSITIVE_INFINITY;
        while (true) {
            // The sum of the columns tells as much about the factors as all of them would.
            double error = tree.pattern.backwardError(values, sum(x, count), sum(b, count));
            boolean stalled = error > previous / 2;
            if (Double.isNaN(error) || error <= (stalled ? WORST_ERROR : GOOD_ERROR)) {
                return;
            }
            if (stalled) {
                throw breakdown();
            }
            previous = error;
            double[] correction = Arrays.copyOf(b, length);
            tree.pattern.subtractProduct(values, x, correction, count);
            substitute(correction, count, threads);
            for (int i = 0; i < length; i++) {
                x[i] += correction[i];
            }
        }
    }

    private double[] sum(double[] columns, int count) {
        double[] sum = new double[2 * tree.pattern.size()];
        for (int i = 0; i < sum.length; i += 2) {
            double re = 0;
            double im = 0;
            for (int k = i * count; k < (i + 2) * count; k += 2) {
                re += columns[k];
                im += columns[k + 1];
            }
            sum[i] = re;
            sum[i + 1] = im;
        }
        return sum;
    }

    private void substitute(double[] x, int count, int threads) {
        try (Sweep sweep = new Sweep(x, count)) {
            tree.fronts.forEach(sweep::up);
            sweep.down(tree.root, threads);
        }
    }

    @Override
    public void close() {
        factors.close();
    }

    /** One thread's passes over the tree. BLAS sees the rows of x as the columns of a matrix with {@code count} rows. */
    private final class Sweep implements AutoCloseable {
        private final double[] x;
        private final int count;
        private final int width;
        private final double[] rows;
        private final Blas blas;

        Sweep(double[] x, int count) {
            this.x = x;
            this.count = count;
            this.width = 2 * count;
            this.rows = new double[width * tree.largestFront()];
            this.blas = new Blas((long) width * tree.largestFront());
        }

        void up(Front front) {
            int p = front.pivots;
            int q = front.rest();
            if (q == 0 || isZero(front)) {
                return;
            }
            gather(front, p);
            long lower = factors.address(front.offset + p);
            blas.timesTransposed(count, q, p, blas.scratch(0), count, lower, p + q, blas.scratch(count * p), count);
            blas.get(count * p, rows, 0, count * q);
            for (int i = 0; i < q; i++) {
                int to = front.rows[p + i] * width;
                for (int k = 0; k < width; k++) {
                    x[to + k] += rows[i * width + k];
                }
            }
        }

        void down(Front front, int threads) {
            int p = front.pivots;
            int n = front.rows.length;
            gather(front, n);
            long panel = factors.address(front.offset);
            blas.times(count, p, n, blas.scratch(0), count, panel, n, blas.scratch(count * n), count);
            blas.get(count * n, rows, 0, count * p);
            for (int i = 0; i < p; i++) {
                System.arraycopy(rows, i * width, x, front.rows[i] * width, width);
            }
            if (threads > 1 && p >= Elimination.PARALLEL_PIVOTS) {
                Parallel.forEach(front.children.length, threads, c -> {
                    try (Sweep branch = new Sweep(x, count)) {
                        branch.down(front.children[c], (threads + c) / 2);
                    }
                });
            } else {
                for (Front child : front.children) {
                    down(child, 1);
                }
            }
        }

        /** Point sources leave most of the tree untouched on the way up. */
        private boolean isZero(Front front) {
            for (int i = 0; i < front.pivots; i++) {
                int from = front.rows[i] * width;
                for (int k = from; k < from + width; k++) {
                    if (x[k] != 0) {
                        return false;
                    }
                }
            }
            return true;
        }

        private void gather(Front front, int length) {
            Progress.checkInterrupt();
            for (int i = 0; i < length; i++) {
                System.arraycopy(x, front.rows[i] * width, rows, i * width, width);
            }
            blas.put(rows, count * length);
        }

        @Override
        public void close() {
            blas.close();
        }
    }
}
