package org.wavelens.wave.internal.frequency;

import java.util.Arrays;
import org.wavelens.internal.Parallel;
import org.wavelens.internal.Progress;
import org.wavelens.wave.internal.frequency.Dissection.Front;

/**
 * One thread's share of a multifrontal block LDLᵀ factorization. A front [A Bᵀ; B C] leaves the panel [A⁻¹, −A⁻¹ Bᵀ] among
 * the factors and hands C − B A⁻¹ Bᵀ to its parent, as a lower triangle packed by columns.
 */
final class Elimination implements AutoCloseable {
    /** A front has no inverse. */
    static final class SingularFront extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    /** Subtrees with a shorter top line are not worth a thread. */
    static final int PARALLEL_PIVOTS = 48;

    private static final int NARROW_STRIP = 24;
    private static final int WIDE_STRIP = 128;

    private final Dissection tree;
    private final double[] values;
    private final NativeBuffer factors;
    private final Blas blas;
    /** One array for each level and side of the tree, used again and again. */
    private final double[][] updates;

    /** The front's [A; B], its transpose, and a part of either as {@link Blas#writeDoubled} leaves it. */
    private double[] panel = {};

    private double[] transposed = {};
    private double[] doubled = {};

    Elimination(Dissection tree, double[] values, NativeBuffer factors) {
        this.tree = tree;
        this.values = values;
        this.factors = factors;
        this.updates = new double[2 * (tree.depth() + 1)][0];
        this.blas = new Blas(scratchSize(tree));
    }

    private static long scratchSize(Dissection tree) {
        return 3L * tree.largestPanel() + (long) WIDE_STRIP * tree.largestFront();
    }

    static long bytes(Dissection tree) {
        return NativeBuffer.COMPLEX_BYTES * (scratchSize(tree) + 4L * tree.largestPanel()) + tree.updateBytes();
    }

    /** Factors a subtree and returns its update matrix. The arithmetic is the same for any number of threads. */
    double[] run(Front front, int side, int threads) {
        Front[] children = front.children;
        double[][] below = new double[children.length][];
        if (threads > 1 && front.pivots >= PARALLEL_PIVOTS) {
            Parallel.forEach(children.length, threads, c -> {
                try (Elimination branch = new Elimination(tree, values, factors)) {
                    below[c] = branch.run(children[c], c, (threads + c) / 2);
                }
            });
        } else {
            for (int c = 0; c < children.length; c++) {
                below[c] = run(children[c], c, 1);
            }
        }
        Progress.checkInterrupt();
        assemble(front, below);
        eliminate(front);
        double[] update = schurProduct(front, 2 * front.depth + side);
        for (int c = 0; c < children.length; c++) {
            addToUpdate(children[c].inParent, below[c], front, update);
        }
        return update;
    }

    private void assemble(Front front, double[][] below) {
        int n = front.rows.length;
        int p = front.pivots;
        if (panel.length < 2 * n * p) {
            panel = new double[2 * n * p];
        }
        double[] a = panel;
        Arrays.fill(a, 0, 2 * n * p, 0);
        int[] entries = front.entries;
        for (int k = 0; k < entries.length; k += 2) {
            a[2 * entries[k + 1]] = values[2 * entries[k]];
            a[2 * entries[k + 1] + 1] = values[2 * entries[k] + 1];
        }
        for (int c = 0; c < below.length; c++) {
            int[] map = front.children[c].inParent;
            for (int j = 0; j < map.length && map[j] < p; j++) {
                addColumn(below[c], map, j, a, map[j] * n);
            }
        }
    }

    private void eliminate(Front front) {
        int n = front.rows.length;
        int p = front.pivots;
        if (transposed.length < 2 * n * p) {
            transposed = new double[2 * n * p];
            doubled = new double[4 * n * p];
        }
        double[] t = transposed;
        for (int j = 0; j < p; j++) {
            for (int i = 0; i < n; i++) {
                // Only the lower triangle of A was assembled.
                int from = 2 * (i < j ? i * n + j : j * n + i);
                t[2 * (i * p + j)] = panel[from];
                t[2 * (i * p + j) + 1] = panel[from + 1];
            }
        }
        blas.put(0, t, n * p);
        if (!blas.invert(p, blas.scratch(0), p, blas.scratch(n * p))) {
            throw new SingularFront();
        }
        blas.get(0, t, 0, p * p);
        symmetrize(t, p);
        blas.put(0, t, p * p);
        blas.copy(blas.scratch(0), factors.address(front.offset), p * p);
        if (n > p) {
            for (int j = 0; j < p; j++) {
                Blas.writeDoubled(-1, t, 2 * j * p, p, doubled, 4 * j * p);
            }
            blas.put(n * p, doubled, 2 * p * p);
            long coupling = factors.address(front.offset + (long) p * p);
            blas.times(2 * p, n - p, 2 * p, blas.scratch(n * p), 2 * p, blas.scratch(p * p), 2 * p, coupling, 2 * p);
        }
    }

    /** A symmetric inverse makes the whole solve its own transpose, whatever its rounding errors. */
    private static void symmetrize(double[] a, int p) {
        for (int j = 1; j < p; j++) {
            for (int i = 0; i < j; i++) {
                for (int part = 0; part < 2; part++) {
                    int upper = 2 * (j * p + i) + part;
                    int lower = 2 * (i * p + j) + part;
                    a[upper] = 0.5 * (a[upper] + a[lower]);
                    a[lower] = a[upper];
                }
            }
        }
    }

    /** −B A⁻¹ Bᵀ, in strips of columns so that little of the upper triangle is computed. */
    private double[] schurProduct(Front front, int slot) {
        int n = front.rows.length;
        int p = front.pivots;
        int q = n - p;
        if (updates[slot].length < q * (q + 1)) {
            updates[slot] = new double[q * (q + 1)];
        }
        double[] update = updates[slot];
        for (int j = 0; j < p; j++) {
            Blas.writeDoubled(1, panel, 2 * (j * n + p), q, doubled, 4 * j * q);
        }
        int product = 2 * p * q;
        blas.put(0, doubled, product);
        int strip = Math.min(WIDE_STRIP, NARROW_STRIP * (1 + q / 192));
        for (int first = 0; first < q; first += strip) {
            Progress.checkInterrupt();
            int height = q - first;
            int width = Math.min(strip, height);
            long coupling = factors.address(front.offset + (long) p * (p + first));
            blas.times(
                    2 * height,
                    width,
                    2 * p,
                    blas.scratch(first),
                    2 * q,
                    coupling,
                    2 * p,
                    blas.scratch(product),
                    2 * height);
            for (int j = 0; j < width; j++) {
                blas.get(product + j * height + j, update, diagonal(first + j, q), height - j);
            }
        }
        return update;
    }

    private static void addToUpdate(int[] map, double[] child, Front front, double[] update) {
        for (int j = map.length - 1; j >= 0 && map[j] >= front.pivots; j--) {
            addColumn(child, map, j, update, diagonal(map[j] - front.pivots, front.rest()) - map[j]);
        }
    }

    private static void addColumn(double[] child, int[] map, int j, double[] target, int base) {
        int from = 2 * (diagonal(j, map.length) - j);
        for (int i = j; i < map.length; i++) {
            int to = 2 * (base + map[i]);
            target[to] += child[from + 2 * i];
            target[to + 1] += child[from + 2 * i + 1];
        }
    }

    /** Where column j of a packed lower triangle starts. */
    private static int diagonal(int j, int size) {
        return j * size - j * (j - 1) / 2;
    }

    @Override
    public void close() {
        blas.close();
    }
}
