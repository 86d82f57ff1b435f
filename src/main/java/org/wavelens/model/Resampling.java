package org.wavelens.model;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.wavelens.internal.Require;

/** Separable filters of a field: smoothing, and moving it to another grid. */
final class Resampling {
    /** The input nodes and weights that make one output node. */
    private static final class Taps {
        final int[] nodes;
        final double[] weights;

        Taps(int count) {
            nodes = new int[count];
            weights = new double[count];
        }

        Taps normalized() {
            double sum = 0;
            for (double weight : weights) {
                sum += weight;
            }
            for (int k = 0; k < weights.length; k++) {
                weights[k] /= sum;
            }
            return this;
        }
    }

    private Resampling() {}

    static double[] smooth(Field field, double sigmaX, double sigmaZ) {
        Require.that(
                sigmaX >= 0 && sigmaZ >= 0 && Double.isFinite(sigmaX + sigmaZ),
                "Smoothing lengths must be finite and not negative, but are %s and %s m",
                sigmaX,
                sigmaZ);
        Grid grid = field.grid();
        return filter(
                field,
                grid,
                ix -> gaussian(ix, sigmaX / grid.spacing(), grid.nx()),
                iz -> gaussian(iz, sigmaZ / grid.spacing(), grid.nz()));
    }

    static double[] resample(Field field, Grid target) {
        Grid grid = field.grid();
        double h = grid.spacing();
        double radius = Math.max(1, target.spacing() / h);
        return filter(
                field,
                target,
                ix -> triangle((target.x(ix) - grid.x(0)) / h, radius, grid.nx()),
                iz -> triangle((target.z(iz) - grid.z(0)) / h, radius, grid.nz()));
    }

    static double interpolate(Field field, double x, double z) {
        return resample(field, Grid.of(1, 1, field.grid().spacing()).withOrigin(x, z))[0];
    }

    private static Taps gaussian(int centre, double sigma, int count) {
        // A Gaussian several times wider than the axis is already flat on it.
        double width = Math.min(sigma, 4.0 * count);
        int radius = (int) Math.ceil(4 * width);
        Taps taps = new Taps(Math.min(count, 2 * radius + 1));
        int first = Math.max(0, Math.min(centre - radius, count - taps.nodes.length));
        for (int k = 0; k < taps.nodes.length; k++) {
            taps.nodes[k] = first + k;
        }
        for (int offset = -radius; offset <= radius; offset++) {
            int folded = Math.floorMod(centre + offset, 2 * count);
            int node = folded < count ? folded : 2 * count - 1 - folded;
            taps.weights[node - first] += offset == 0 ? 1 : Math.exp(-0.5 * offset * offset / (width * width));
        }
        return taps.normalized();
    }

    private static Taps triangle(double position, double radius, int count) {
        double centre = Math.abs(position - Math.rint(position)) < 1e-9 ? Math.rint(position) : position;
        int first = (int) Math.floor(centre - radius) + 1;
        Taps taps = new Taps((int) Math.ceil(centre + radius) - first);
        for (int k = 0; k < taps.nodes.length; k++) {
            taps.nodes[k] = Math.max(0, Math.min(count - 1, first + k));
            taps.weights[k] = radius - Math.abs(first + k - centre);
        }
        return taps.normalized();
    }

    private static double[] filter(Field field, Grid target, IntFunction<Taps> alongX, IntFunction<Taps> alongZ) {
        int nz = field.grid().nz();
        double[] values = field.values();
        Taps[] rows = new Taps[target.nz()];
        Arrays.setAll(rows, alongZ);
        double[] result = new double[target.cells()];
        for (int ix = 0; ix < target.nx(); ix++) {
            Taps columns = alongX.apply(ix);
            double[] column = new double[nz];
            for (int k = 0; k < columns.nodes.length; k++) {
                for (int iz = 0; iz < nz; iz++) {
                    column[iz] += columns.weights[k] * values[columns.nodes[k] * nz + iz];
                }
            }
            for (int iz = 0; iz < rows.length; iz++) {
                for (int k = 0; k < rows[iz].nodes.length; k++) {
                    result[ix * rows.length + iz] += rows[iz].weights[k] * column[rows[iz].nodes[k]];
                }
            }
        }
        return result;
    }
}
