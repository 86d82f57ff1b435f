package org.wavelens.probe;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.wavelens.internal.NdArrays;
import org.wavelens.internal.Require;
import org.wavelens.inverse.Hessian;
import org.wavelens.model.Field;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;
import org.wavelens.model.Perturbation;
import org.wavelens.optim.internal.Dense;
import org.wavelens.wave.internal.Simulations;
import tech.tablesaw.api.Table;

/**
 * The Gaussian uncertainty of the model around the Hessian's, with covariance (H / σ² + C⁻¹)⁻¹ for a prior covariance
 * C = L Lᵀ and noise σ. It is held as L (I − Σ λ/(1 + λ) v vᵀ) Lᵀ, over eigenpairs of Lᵀ H L / σ²; leaving some out
 * errs towards the prior. Nothing here takes further wave solves.
 */
public final class Posterior {
    private final Space space;
    private final PriorRoot root;
    private final Dense.Eigen eigen;
    /** As [i][j][cell]. */
    private final double[][][] covariance;

    private final long solves;

    Posterior(Space space, PriorRoot root, Dense.Eigen unscaled, double precision, long solves) {
        this.space = space;
        this.root = root;
        this.eigen = new Dense.Eigen(
                Arrays.stream(unscaled.values()).map(value -> value * precision).toArray(), unscaled.vectors());
        this.solves = solves;
        double lowest = Arrays.stream(eigen.values()).min().orElse(0);
        Require.that(
                lowest > -1,
                "The Hessian curves down more than the prior curves up (eigenvalue %s), so there is no Gaussian"
                        + " posterior; use the Gauss-Newton Hessian or a tighter prior",
                lowest);
        this.covariance = cellCovariances();
    }

    /** What turns the misfit into the negative log-likelihood. In time the misfit carries a factor dt. */
    static double precision(Hessian hessian, double noise) {
        Require.positive(noise, "The noise's standard deviation");
        return 1 / (noise * noise * Simulations.settings(hessian.simulation()).sampleWeight());
    }

    private double[][][] cellCovariances() {
        int n = space.count();
        int cells = space.cells();
        double[][][] result = new double[n][n][cells];
        for (int i = 0; i < n; i++) {
            int first = i * cells;
            Arrays.setAll(result[i][i], cell -> Math.pow(root.deviation(first + cell), 2));
        }
        for (int k = 0; k < eigen.values().length; k++) {
            double[] u = root.apply(Arrays.copyOfRange(eigen.vectors(), k * n * cells, (k + 1) * n * cells));
            double share = resolved(eigen.values()[k]);
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    for (int cell = 0; cell < cells; cell++) {
                        result[i][j][cell] -= share * (u[i * cells + cell] * u[j * cells + cell]);
                    }
                }
            }
        }
        return result;
    }

    private static double resolved(double eigenvalue) {
        return eigenvalue / (1 + eigenvalue);
    }

    private double variance(int index) {
        int parameter = index / space.cells();
        return Math.max(0, covariance[parameter][parameter][index % space.cells()]);
    }

    private ParameterMaps maps(String title, IntToDoubleFunction value) {
        double[] values = IntStream.range(0, space.size()).mapToDouble(value).toArray();
        return new ParameterMaps(space.titled(title), space.wrap(values), solves);
    }

    /** The parameters. */
    public List<Parameter> parameters() {
        return space.parameters();
    }

    /** The variance of each parameter's perturbation: that of the logarithm, for a relative parameter. */
    public ParameterMaps variance() {
        return maps("Posterior variance", this::variance);
    }

    /** The standard deviation of each parameter's perturbation. */
    public ParameterMaps deviation() {
        return maps("Posterior standard deviation", i -> Math.sqrt(variance(i)));
    }

    /** The share of the prior's variance that the data remove, from 0 to 1. */
    public ParameterMaps reduction() {
        return maps(
                "Variance reduction",
                i -> root.deviation(i) > 0 ? 1 - variance(i) / Math.pow(root.deviation(i), 2) : 0);
    }

    /** The correlation of two parameters' errors in each cell, from −1 to 1; 0 where one of them is certain. */
    public Field correlation(Parameter a, Parameter b) {
        return LocalHessian.correlation(space, covariance, a, b);
    }

    /** A draw from the posterior, with a mean of zero: add it to the Hessian's model with {@link Model#perturbed}. */
    public Perturbation sample(long seed) {
        // Neighbouring seeds must give unrelated draws, which java.util.Random does not ensure.
        SplittableRandom random = new SplittableRandom(seed);
        double[] white =
                DoubleStream.generate(random::nextGaussian).limit(space.size()).toArray();
        double[] shrink = eigen.filtered(white, value -> 1 / Math.sqrt(1 + value) - 1);
        Arrays.setAll(white, i -> white[i] + shrink[i]);
        return space.wrap(root.apply(white));
    }

    /** The number of independent features of the model that the data determine: Σ λ / (1 + λ). */
    public double degreesOfFreedom() {
        return Arrays.stream(eigen.values()).map(Posterior::resolved).sum();
    }

    /** The eigenvalues λ, as a vector. Where λ exceeds 1, the data know more than the prior. */
    public INDArray eigenvalues() {
        return NdArrays.of(eigen.values(), eigen.values().length);
    }

    /** For each parameter, the root mean square over the grid of the prior and the posterior standard deviation. */
    public Table table() {
        return Table.create(
                "Standard deviations",
                Columns.names("parameter", parameters()),
                Columns.numbers("prior", space.count(), j -> rootMean(j, i -> Math.pow(root.deviation(i), 2))),
                Columns.numbers("posterior", space.count(), j -> rootMean(j, this::variance)));
    }

    private double rootMean(int parameter, IntToDoubleFunction square) {
        return Math.sqrt(IntStream.range(parameter * space.cells(), (parameter + 1) * space.cells())
                .mapToDouble(square)
                .average()
                .orElseThrow());
    }

    /** The wave solves that it took. */
    public long solves() {
        return solves;
    }

    @Override
    public String toString() {
        return space.titled(Require.text(
                "Posterior of %s, with %s degrees of freedom at rank %s (%s wave solves)",
                parameters(), Require.number(degreesOfFreedom(), 3), eigen.values().length, solves));
    }
}
