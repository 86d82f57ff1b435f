package org.wavelens.wave.internal.time;

import org.wavelens.internal.Require;
import org.wavelens.model.Physics;

/** The longest stable time step, and the automatic one. */
final class Stability {
    private static final double SAFETY = 0.98;
    private static final int RUNGS_PER_OCTAVE = 16;

    private Stability() {}

    /**
     * 2 / √λ, with λ a bound on the largest eigenvalue of the P-wave operator √c D B Dᵀ √c from its row sums. In a
     * homogeneous medium this is the exact limit; unlike the largest velocity, it also sees contrasts of density.
     */
    static double limit(Layout layout, Nodes nodes) {
        double[] alongX = nodes.values[1];
        double[] alongZ = nodes.values[layout.shape.physics() == Physics.VTI ? 3 : 1];
        double[] sums = new double[alongX.length];
        for (int row = 0; row < layout.rows; row++) {
            addRowSums(layout.shape, nodes.values[0], alongX, row, layout.rows, layout.columns, sums);
        }
        for (int column = 0; column < layout.columns; column++) {
            addRowSums(layout.shape, nodes.values[0], alongZ, column * layout.rows, 1, layout.rows, sums);
        }
        double largest = 0;
        for (double sum : sums) {
            largest = sum > largest ? sum : largest;
        }
        return 2 * layout.grid.spacing() / (layout.shape.leadingWeight() * Math.sqrt(largest));
    }

    private static void addRowSums(
            Shape shape, double[] density, double[] stiffness, int first, int step, int count, double[] sums) {
        int pad = 2 * shape.reach();
        double[] root = new double[count + 2 * pad];
        double[] rho = new double[root.length];
        for (int i = 0; i < root.length; i++) {
            int node = first + step * Math.max(0, Math.min(count - 1, i - pad));
            root[i] = Math.sqrt(stiffness[node]);
            rho[i] = density[node];
        }
        double[] between = new double[root.length];
        for (int k = 0; k < shape.reach(); k++) {
            double weight = Math.abs(shape.weight(k));
            for (int i = k; i < root.length - k - 1; i++) {
                between[i] += weight * (root[i + k + 1] + root[i - k]);
            }
        }
        for (int i = 0; i < root.length - 1; i++) {
            between[i] *= 2 / (rho[i] + rho[i + 1]);
        }
        for (int k = 0; k < shape.reach(); k++) {
            double weight = Math.abs(shape.weight(k));
            for (int i = pad; i < pad + count; i++) {
                sums[first + step * (i - pad)] += root[i] * weight * (between[i + k] + between[i - k - 1]);
            }
        }
    }

    /** A step just inside a limit. Steps come from a ladder, so that a small change of the model seldom moves them. */
    static double automatic(double limit) {
        double rung = Math.floor(RUNGS_PER_OCTAVE * StrictMath.log(SAFETY * limit) / StrictMath.log(2));
        return StrictMath.pow(2, rung / RUNGS_PER_OCTAVE);
    }

    static double requireStable(double forced, double limit) {
        Require.that(
                forced < limit,
                "The time step %s s is unstable: the limit for this model, spacing and order is %s s. Use a shorter"
                        + " one, or leave it automatic",
                forced,
                limit);
        return forced;
    }
}
