package org.wavelens.probe;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.wavelens.internal.NdArrays;
import org.wavelens.internal.Require;
import org.wavelens.model.Parameter;
import org.wavelens.model.Perturbation;
import org.wavelens.optim.internal.Dense;
import tech.tablesaw.api.Table;

/**
 * Eigenvalues λ of a Hessian in descending order, with their unit eigenvectors v: the changes of the model that the data
 * see best come first. Nothing here takes further wave solves.
 */
public final class Eigenpairs {
    private final Space space;
    private final Dense.Eigen eigen;
    private final long solves;

    Eigenpairs(Space space, Dense.Eigen eigen, long solves) {
        Require.that(eigen.values().length > 0, "The Hessian is zero: no scattered wave reaches a receiver");
        this.space = space;
        this.eigen = eigen;
        this.solves = solves;
    }

    /** The parameters. */
    public List<Parameter> parameters() {
        return space.parameters();
    }

    /** The number of eigenpairs. */
    public int rank() {
        return eigen.values().length;
    }

    /** One eigenvalue, counted from 0. */
    public double value(int index) {
        return eigen.values()[Require.index(index, rank(), "eigenvalue")];
    }

    /** One eigenvector, counted from 0. */
    public Perturbation vector(int index) {
        int first = Require.index(index, rank(), "eigenvector") * space.size();
        return space.wrap(Arrays.copyOfRange(eigen.vectors(), first, first + space.size()));
    }

    /** A copy of the eigenvalues, as a vector. */
    public INDArray values() {
        return NdArrays.of(eigen.values(), rank());
    }

    /** A copy of the eigenvectors, with shape {@code [index, parameter, nx, nz]}. */
    public INDArray vectors() {
        return NdArrays.of(
                eigen.vectors(),
                rank(),
                space.count(),
                space.grid().nx(),
                space.grid().nz());
    }

    /** Each eigenvalue, its ratio to the first, and the share of each parameter in its vector's squared norm. */
    public Table table() {
        Table table = Table.create(
                "Eigenvalues",
                Columns.counting("index", 0, rank()),
                Columns.numbers("eigenvalue", rank(), this::value),
                Columns.numbers("relative", rank(), k -> value(k) / value(0)));
        for (int j = 0; j < space.count(); j++) {
            int offset = j * space.cells();
            table.addColumns(Columns.numbers("share of " + parameters().get(j), rank(), k -> {
                int first = k * space.size() + offset;
                return Arrays.stream(eigen.vectors(), first, first + space.cells())
                        .map(value -> value * value)
                        .sum();
            }));
        }
        return table;
    }

    /** The eigenpairs whose eigenvalues are at least a share of the first, such as 1e-4. */
    public Eigenpairs above(double share) {
        Require.that(share > 0 && share <= 1, "The share must lie above 0 and up to 1, but is %s", share);
        Require.that(value(0) > 0, "No eigenvalue is positive: the first is %s", value(0));
        return first((int) Arrays.stream(eigen.values())
                .filter(value -> value >= share * value(0))
                .count());
    }

    /** The first so many eigenpairs. */
    public Eigenpairs first(int count) {
        Require.that(count >= 1 && count <= rank(), "The count must be 1 to %s, but is %s", rank(), count);
        var kept = new Dense.Eigen(
                Arrays.copyOf(eigen.values(), count), Arrays.copyOf(eigen.vectors(), count * space.size()));
        return new Eigenpairs(space, kept, solves);
    }

    /** The truncated-SVD inverse, Σ v (v · b) / λ. Truncate first, with {@link #above} or {@link #first}. */
    public Perturbation solve(Perturbation b) {
        return filtered(b, value -> 1 / value);
    }

    private Perturbation filtered(Perturbation vector, DoubleUnaryOperator gain) {
        return space.wrap(eigen.filtered(space.flatten(vector), gain));
    }

    /**
     * Columns of the resolution matrix R = Σ v vᵀ of the truncated inverse: what it recovers of a unit spike in each
     * parameter at the node nearest to (x, z) metres.
     */
    public Responses resolution(double x, double z) {
        return space.columns("Resolution", x, z, spike -> filtered(spike, value -> 1), solves);
    }

    /**
     * The spread ‖R e − e‖² of the spike e in each cell and parameter: 0 where it is recovered whole, and 1 where none of
     * it is. The sum over all of them is ‖R − I‖².
     */
    public ParameterMaps spread() {
        // R is a projection, so the spread is 1 − eᵀ R e.
        double[] spread = new double[space.size()];
        Arrays.fill(spread, 1);
        for (int k = 0; k < rank(); k++) {
            for (int i = 0; i < spread.length; i++) {
                double entry = eigen.vectors()[k * spread.length + i];
                spread[i] = Math.max(0, spread[i] - entry * entry);
            }
        }
        return new ParameterMaps(space.titled("Spread at rank " + rank()), space.wrap(spread), solves);
    }

    /** The wave solves that these took. */
    public long solves() {
        return solves;
    }

    @Override
    public String toString() {
        return space.titled(
                rank() + " eigenvalues of the Hessian in " + parameters() + " (" + solves + " wave solves)");
    }
}
