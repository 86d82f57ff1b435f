package org.wavelens.optim.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The eigenpairs of largest magnitude of a symmetric operator A, from its action on a random block Ω. The search space
 * is the block Krylov space [Ω, AΩ, A²Ω, …], which holds that of the power method at the same number of products.
 */
public final class RandomizedEigen {
    private static final int OVERSAMPLING = 10;

    private RandomizedEigen() {}

    /** The number of products that {@link #of} takes. */
    public static int products(int size, int rank, int passes) {
        return (int) Math.min(size, ((long) rank + OVERSAMPLING) * passes);
    }

    /**
     * Estimates eigenpairs.
     *
     * @param operator applies A to each of a list of vectors
     * @param passes the number of blocks, at least 2
     */
    public static Dense.Eigen of(UnaryOperator<List<double[]>> operator, int size, int rank, int passes, long seed) {
        int total = products(size, rank, passes);
        int block = Math.min(total, rank + OVERSAMPLING);
        double[] basis = new double[total * size];
        double[] images = new double[total * size];
        Random random = new Random(seed);
        for (int i = 0; i < block * size; i++) {
            basis[i] = random.nextGaussian();
        }
        for (int first = 0; first < total; first += block) {
            int end = Math.min(total, first + block);
            if (first > 0) {
                System.arraycopy(images, (first - block) * size, basis, first * size, (end - first) * size);
            }
            // Factoring a copy leaves the earlier vectors, whose images are known, with their signs.
            double[] fresh = Arrays.copyOf(basis, end * size);
            Dense.orthonormalize(fresh, end, size);
            System.arraycopy(fresh, first * size, basis, first * size, (end - first) * size);
            List<double[]> products = operator.apply(IntStream.range(first, end)
                    .mapToObj(k -> Arrays.copyOfRange(basis, k * size, (k + 1) * size))
                    .toList());
            for (int k = first; k < end; k++) {
                System.arraycopy(products.get(k - first), 0, images, k * size, size);
            }
        }
        Dense.Eigen ritz = Dense.eigen(Dense.dots(basis, images, total, size, total), total);
        int[] kept = IntStream.range(0, total)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Math.abs(ritz.values()[k])))
                .limit(rank)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
        double[] weights = new double[kept.length * total];
        for (int k = 0; k < kept.length; k++) {
            System.arraycopy(ritz.vectors(), kept[k] * total, weights, k * total, total);
        }
        return new Dense.Eigen(
                Arrays.stream(kept).mapToDouble(k -> ritz.values()[k]).toArray(),
                Dense.times(weights, basis, kept.length, total, size));
    }
}
