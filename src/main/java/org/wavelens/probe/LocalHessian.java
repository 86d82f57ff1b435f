package org.wavelens.probe;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.wavelens.internal.NdArrays;
import org.wavelens.internal.Require;
import org.wavelens.inverse.Hessian;
import org.wavelens.inverse.Preconditioner;
import org.wavelens.model.Field;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;
import org.wavelens.model.Perturbation;
import org.wavelens.optim.internal.Dense;

/**
 * The parameter-type Hessian: in each cell, the small matrix B of the Hessian's entries between that cell's parameters.
 * It holds the cross-talk at one place and none of the blurring between places. Nothing here takes further wave solves,
 * apart from {@link #perStage}.
 */
public final class LocalHessian {
    private static final double DAMPING = 0.01;

    private final Hessian origin;
    private final Space space;
    /** As [i][j][cell]. */
    private final double[][][] blocks;

    private final boolean diagonal;
    private final long solves;

    LocalHessian(Hessian origin, Space space, double[][][] blocks, boolean diagonal, long solves) {
        this.origin = origin;
        this.space = space;
        this.blocks = blocks;
        this.diagonal = diagonal;
        this.solves = solves;
    }

    /**
     * A preconditioner that each stage of an inversion builds anew: the {@link #inverse()} of the
     * {@link Probe#encodedBlocks} of least squares, at the stage's simulation and starting model.
     */
    public static Preconditioner perStage(int encodings) {
        Require.positive(encodings, "The number of encodings");
        return Preconditioner.perStage((problem, model) -> Probe.of(Hessian.gaussNewton(
                        problem.simulation(), model, model.parameters().toArray(Parameter[]::new)))
                .encodedBlocks(encodings)
                .inverse());
    }

    /** The parameters of each block's rows and columns. */
    public List<Parameter> parameters() {
        return space.parameters();
    }

    /** The model at which it is taken. */
    public Model model() {
        return space.model();
    }

    /** One entry of the block, in every cell. */
    public Field field(Parameter a, Parameter b) {
        return Field.of(space.grid(), blocks[space.indexOf(a)][space.indexOf(b)])
                .named(a + ", " + b, "");
    }

    /** B_ab / √(B_aa B_bb): ±1 where the data cannot tell two parameters apart, and 0 where one is not seen at all. */
    public Field correlation(Parameter a, Parameter b) {
        return correlation(space, blocks, a, b);
    }

    static Field correlation(Space space, double[][][] matrices, Parameter a, Parameter b) {
        int i = space.indexOf(a);
        int j = space.indexOf(b);
        boolean[][] frozen = space.frozen();
        double[] values = new double[space.cells()];
        Arrays.setAll(values, cell -> {
            double scale = Math.sqrt(matrices[i][i][cell]) * Math.sqrt(matrices[j][j][cell]);
            return scale > 0 && !frozen[i][cell] && !frozen[j][cell] ? matrices[i][j][cell] / scale : 0;
        });
        return Field.of(space.grid(), values).named("correlation of " + a + " and " + b, "");
    }

    /** A copy with shape {@code [parameter, parameter, nx, nz]}. */
    public INDArray array() {
        double[] values = Arrays.stream(blocks)
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return NdArrays.of(
                values,
                space.count(),
                space.count(),
                space.grid().nx(),
                space.grid().nz());
    }

    /** The main diagonal alone. Its inverse rescales each parameter and removes no cross-talk. */
    public LocalHessian diagonal() {
        int n = space.count();
        double[] zero = new double[space.cells()];
        double[][][] kept = new double[n][n][];
        for (int i = 0; i < n; i++) {
            Arrays.fill(kept[i], zero);
            kept[i][i] = blocks[i][i];
        }
        return new LocalHessian(origin, space, kept, true, solves);
    }

    /** Whether this is a {@link #diagonal()}. */
    public boolean isDiagonal() {
        return diagonal;
    }

    /** The same Gauss-Newton blocks in other parameters, Tᵀ B T. */
    public LocalHessian in(Parameter... parameters) {
        return in(List.of(parameters));
    }

    /** The same Gauss-Newton blocks in other parameters, Tᵀ B T. */
    public LocalHessian in(List<Parameter> parameters) {
        if (parameters.equals(parameters())) {
            return this;
        }
        Plain.require(origin, "A change of parameters");
        ChangeOfBasis change = new ChangeOfBasis(space, parameters);
        Require.that(
                !diagonal || change.onlySelects(),
                "A diagonal in %s does not give one in %s; call in(...) before diagonal()",
                parameters(),
                parameters);
        double[][][] result = new double[parameters.size()][parameters.size()][space.cells()];
        for (int a = 0; a < result.length; a++) {
            for (int b = 0; b < result.length; b++) {
                for (int i = 0; i < blocks.length; i++) {
                    for (int j = 0; j < blocks.length; j++) {
                        for (int cell = 0; cell < space.cells(); cell++) {
                            result[a][b][cell] += change.at(i, a, cell) * blocks[i][j][cell] * change.at(j, b, cell);
                        }
                    }
                }
            }
        }
        return new LocalHessian(origin, change.target(), result, diagonal, solves);
    }

    /** {@link #inverse(double)} with a damping of 0.01. */
    public Preconditioner inverse() {
        return inverse(DAMPING);
    }

    /**
     * The damped inverse (B + damping · D)⁻¹ in each cell. D is diagonal: each parameter's own entry in the cell, which
     * guards against near-perfect correlation, plus its median over the grid, which guards against dark cells. So the
     * result does not depend on units. A gradient in other parameters gets the blocks {@link #in} those.
     */
    public Preconditioner inverse(double damping) {
        Require.positive(damping, "The damping");
        Map<List<Parameter>, double[][][]> inverses = new ConcurrentHashMap<>();
        inverses.put(parameters(), inverted(damping));
        return new Preconditioner() {
            @Override
            public Perturbation apply(Perturbation gradient) {
                Require.that(
                        gradient.grid().equals(space.grid()),
                        "The blocks are on a %s, but the gradient on a %s; use LocalHessian.perStage(encodings)",
                        space.grid(),
                        gradient.grid());
                return times(
                        inverses.computeIfAbsent(gradient.parameters(), list -> in(list).inverted(damping)), gradient);
            }

            @Override
            public long solves() {
                return solves;
            }
        };
    }

    private double[][][] inverted(double damping) {
        int n = space.count();
        double[] typical = medians();
        boolean[][] frozen = space.frozen();
        double[][][] result = new double[n][n][space.cells()];
        double[][] scaled = new double[n][n];
        double[] scale = new double[n];
        for (int cell = 0; cell < space.cells(); cell++) {
            for (int i = 0; i < n; i++) {
                scale[i] = frozen[i][cell] ? 0 : 1 / Math.sqrt(Math.abs(blocks[i][i][cell]) + typical[i]);
                for (int j = 0; j <= i; j++) {
                    scaled[i][j] = scale[i] * blocks[i][j][cell] * scale[j];
                    scaled[j][i] = scaled[i][j];
                }
            }
            // Magnitudes keep the inverse positive where a full Hessian is not.
            double[][] inverse = function(scaled, value -> 1 / (Math.abs(value) + damping));
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    result[i][j][cell] = scale[i] * inverse[i][j] * scale[j];
                }
            }
        }
        return result;
    }

    /** A function of a small symmetric matrix, through its eigenvalues. */
    static double[][] function(double[][] matrix, DoubleUnaryOperator function) {
        int n = matrix.length;
        Dense.Eigen eigen = Dense.eigen(
                Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray(), n);
        double[][] result = new double[n][];
        for (int i = 0; i < n; i++) {
            double[] unit = new double[n];
            unit[i] = 1;
            result[i] = eigen.filtered(unit, function);
        }
        return result;
    }

    private static Perturbation times(double[][][] matrices, Perturbation vector) {
        double[] values = vector.toDoubleArray();
        double[] result = new double[values.length];
        int cells = vector.grid().cells();
        for (int i = 0; i < matrices.length; i++) {
            for (int j = 0; j < matrices.length; j++) {
                for (int cell = 0; cell < cells; cell++) {
                    result[i * cells + cell] += matrices[i][j][cell] * values[j * cells + cell];
                }
            }
        }
        return Perturbation.of(vector.grid(), vector.parameters(), result);
    }

    /** Each parameter's median diagonal entry, over the cells where it is seen. */
    double[] medians() {
        double[] medians = new double[space.count()];
        boolean[][] everyFrozen = space.frozen();
        for (int i = 0; i < medians.length; i++) {
            double[] entries = blocks[i][i];
            boolean[] frozen = everyFrozen[i];
            double[] seen = IntStream.range(0, entries.length)
                    .filter(cell -> !frozen[cell] && entries[cell] != 0)
                    .mapToDouble(cell -> Math.abs(entries[cell]))
                    .sorted()
                    .toArray();
            Require.that(
                    seen.length > 0,
                    "The data see %s in no cell; leave it out",
                    parameters().get(i));
            medians[i] = seen[seen.length / 2];
        }
        return medians;
    }

    /** {@link #decoupled(double, double)}, smoothed over half the mean P wavelength, with a damping of 0.01. */
    public List<Parameter> decoupled() {
        return decoupled(Band.wavelength(origin.simulation(), model()).mean() / 2, DAMPING);
    }

    /**
     * New parameters y = M (x − x₀) in which each cell's block is nearly a multiple of the identity, for
     * {@code problem.parameters(...)}. M is the symmetric root of the smoothed, normalized block, which keeps each new
     * parameter as close as it can to the old one that it is named after, with a star. They are absolute, zero at this
     * model, and in the units of the first old one's perturbation.
     *
     * @param smoothing the standard deviation in metres over which blocks are averaged; fluids and solids stay apart
     * @param damping what is added to the diagonal of the normalized block, whose mean is 1
     */
    public List<Parameter> decoupled(double smoothing, double damping) {
        Require.that(!diagonal, "A diagonal holds no coupling to remove; call decoupled() on the blocks");
        return Decoupling.of(space, blocks, medians(), smoothing, Require.positive(damping, "The damping"));
    }

    /** The wave solves that it took. */
    public long solves() {
        return solves;
    }

    @Override
    public String toString() {
        return space.titled((diagonal ? "Diagonal of the" : "Parameter-type") + " Hessian in " + parameters() + " ("
                + solves + " wave solves)");
    }
}
