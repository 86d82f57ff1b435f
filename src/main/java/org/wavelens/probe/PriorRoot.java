package org.wavelens.probe;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wavelens.internal.Require;
import org.wavelens.model.Grid;
import org.wavelens.model.Parameter;
import org.wavelens.model.Perturbation;

/**
 * A square root L of a prior covariance L Lᵀ: Gaussian smoothing whose rows have unit norm, then each cell's standard
 * deviation. Cells r apart correlate as exp(−r² / 2ℓ²), away from the edges.
 */
final class PriorRoot {
    /** The smoothing kernel has fallen to 1e-7 this many correlation lengths out. */
    private static final double REACH = 4;

    private final Space space;
    private final double[] deviation;
    private final double[] kernel;
    /** What makes each row of the smoothing a unit vector, times the deviation. */
    private final double[] scale;

    PriorRoot(Space space, Perturbation priorDeviation, double length) {
        Require.notNegative(length, "The correlation length");
        this.space = space;
        this.deviation = space.flatten(priorDeviation);
        for (Parameter parameter : space.parameters()) {
            Require.that(
                    priorDeviation.parameters().contains(parameter)
                            && priorDeviation.field(parameter).min() >= 0,
                    "The prior needs a standard deviation of zero or more for %s in every cell",
                    parameter);
        }
        Grid grid = space.grid();
        double cells = length / grid.spacing();
        this.kernel = new double[1 + (int) Math.min(REACH * cells, Math.max(grid.nx(), grid.nz()))];
        Arrays.setAll(kernel, k -> k == 0 ? 1 : Math.exp(-k * (k / (cells * cells))));
        double[] alongX = norms(grid.nx());
        double[] alongZ = norms(grid.nz());
        this.scale = new double[deviation.length];
        Arrays.setAll(scale, i -> deviation[i] / (alongX[i / grid.nz() % grid.nx()] * alongZ[i % grid.nz()]));
    }

    private double[] norms(int count) {
        double[] norms = new double[count];
        Arrays.setAll(
                norms,
                i -> Math.sqrt(IntStream.range(0, count)
                        .map(j -> Math.abs(i - j))
                        .filter(distance -> distance < kernel.length)
                        .mapToDouble(distance -> kernel[distance] * kernel[distance])
                        .sum()));
        return norms;
    }

    double deviation(int index) {
        return deviation[index];
    }

    /** L x. */
    double[] apply(double[] x) {
        return scaled(smoothed(x));
    }

    /** Lᵀ x. */
    double[] transposed(double[] x) {
        return smoothed(scaled(x));
    }

    private double[] scaled(double[] x) {
        double[] result = new double[x.length];
        Arrays.setAll(result, i -> scale[i] * x[i]);
        return result;
    }

    private double[] smoothed(double[] x) {
        return along(along(x, 1, space.grid().nz()), space.grid().nz(), space.cells());
    }

    /** Smooths within each run of some length, between entries that lie a stride apart. */
    private double[] along(double[] x, int stride, int run) {
        double[] result = x.clone();
        for (int first = 0; first < x.length; first += run) {
            for (int k = 1; k < kernel.length; k++) {
                int shift = k * stride;
                for (int i = first; i < first + run - shift; i++) {
                    result[i] += kernel[k] * x[i + shift];
                    result[i + shift] += kernel[k] * x[i];
                }
            }
        }
        return result;
    }
}
