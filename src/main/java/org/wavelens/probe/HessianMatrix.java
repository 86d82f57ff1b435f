package org.wavelens.probe;

import java.util.Arrays;
import java.util.List;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.wavelens.internal.NdArrays;
import org.wavelens.internal.Progress;
import org.wavelens.internal.Require;
import org.wavelens.inverse.Hessian;
import org.wavelens.inverse.Preconditioner;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;
import org.wavelens.model.Perturbation;
import org.wavelens.optim.internal.Dense;
import tech.tablesaw.api.Table;

/**
 * A Hessian written out. Rows and columns run parameter by parameter, and z fastest within each, as in
 * {@link Perturbation#toDoubleArray}. Nothing here takes further wave solves.
 */
public final class HessianMatrix {
    private final Hessian origin;
    private final Space space;
    private final double[] entries;
    private final long solves;

    HessianMatrix(Hessian origin, Space space, double[] entries, long solves) {
        this.origin = origin;
        this.space = space;
        this.entries = entries;
        this.solves = solves;
    }

    /** The parameters of the blocks, in order. */
    public List<Parameter> parameters() {
        return space.parameters();
    }

    /** The model at which it is taken. */
    public Model model() {
        return space.model();
    }

    /** The number of rows: parameters × cells. */
    public int size() {
        return space.size();
    }

    /** One entry. */
    public double at(int row, int column) {
        int size = size();
        return entries[Require.index(row, size, "row") * size + Require.index(column, size, "column")];
    }

    /** A copy with shape {@code [size, size]}. */
    public INDArray array() {
        return NdArrays.of(entries, size(), size());
    }

    /** A copy of one block, with shape {@code [cells, cells]}. */
    public INDArray block(Parameter row, Parameter column) {
        int cells = space.cells();
        int corner = (space.indexOf(row) * size() + space.indexOf(column)) * cells;
        double[] values = new double[cells * cells];
        for (int cell = 0; cell < cells; cell++) {
            System.arraycopy(entries, corner + cell * size(), values, cell * cells, cells);
        }
        return NdArrays.of(values, cells, cells);
    }

    /** The Frobenius norm of one block. */
    public double norm(Parameter row, Parameter column) {
        int cells = space.cells();
        int corner = (space.indexOf(row) * size() + space.indexOf(column)) * cells;
        double sum = 0;
        for (int cell = 0; cell < cells; cell++) {
            int first = corner + cell * size();
            for (int k = first; k < first + cells; k++) {
                sum += entries[k] * entries[k];
            }
        }
        return Math.sqrt(sum);
    }

    /** The Frobenius norm of each block, as a share of the largest. */
    public Table table() {
        List<Parameter> all = parameters();
        double[][] norms = all.stream()
                .map(column ->
                        all.stream().mapToDouble(row -> norm(row, column)).toArray())
                .toArray(double[][]::new);
        double largest =
                Arrays.stream(norms).flatMapToDouble(Arrays::stream).max().orElseThrow();
        Table table = Table.create("Norms of the blocks", Columns.names("block", all));
        for (int j = 0; j < all.size(); j++) {
            double[] column = norms[j];
            table.addColumns(Columns.numbers(all.get(j).name(), all.size(), i -> column[i] / largest));
        }
        return table;
    }

    /** H δm. Missing fields are zero, and foreign ones are refused. */
    public Perturbation apply(Perturbation change) {
        double[] vector = space.flatten(change);
        int size = size();
        double[] product = new double[size];
        for (int row = 0; row < size; row++) {
            double sum = 0;
            for (int column = 0; column < size; column++) {
                sum += entries[row * size + column] * vector[column];
            }
            product[row] = sum;
        }
        return space.wrap(product);
    }

    /** The same Gauss-Newton Hessian in other parameters, Tᵀ H T. */
    public HessianMatrix in(Parameter... parameters) {
        return in(List.of(parameters));
    }

    /** The same Gauss-Newton Hessian in other parameters, Tᵀ H T. */
    public HessianMatrix in(List<Parameter> parameters) {
        Plain.require(origin, "A change of parameters");
        ChangeOfBasis change = new ChangeOfBasis(space, parameters);
        int size = change.target().size();
        int cells = space.cells();
        double[] result = new double[size * size];
        for (int i = 0; i < space.count(); i++) {
            for (int cell = 0; cell < cells; cell++) {
                double[] row = change.pull(entries, (i * cells + cell) * size());
                for (int j = 0; j < parameters.size(); j++) {
                    double weight = change.at(i, j, cell);
                    int first = (j * cells + cell) * size;
                    for (int column = 0; column < size; column++) {
                        result[first + column] += weight * row[column];
                    }
                }
            }
        }
        Dense.mirror(result, size);
        return new HessianMatrix(origin, change.target(), result, solves);
    }

    /** The parameter-type Hessian: the diagonal of every block. */
    public LocalHessian blocks() {
        int cells = space.cells();
        double[][][] blocks = new double[space.count()][space.count()][cells];
        for (int i = 0; i < blocks.length; i++) {
            for (int j = 0; j < blocks.length; j++) {
                int corner = (i * size() + j) * cells;
                Arrays.setAll(blocks[i][j], cell -> entries[corner + cell * (size() + 1)]);
            }
        }
        return new LocalHessian(origin, space, blocks, false, solves);
    }

    /**
     * The damped inverse (H + damping · D)⁻¹, with the diagonal D of {@link LocalHessian#inverse(double)}. It takes one
     * Cholesky factorization, far less than {@link #spectrum}, and a second matrix of this size. It answers in this
     * matrix's parameters; for a problem in others, call {@link #in(List)} first.
     */
    public Preconditioner inverse(double damping) {
        Require.positive(damping, "The damping");
        int size = size();
        double[] typical = blocks().medians();
        boolean[][] frozen = space.frozen();
        double[] factor = entries.clone();
        for (int row = 0; row < size; row++) {
            int diagonal = row * (size + 1);
            factor[diagonal] += damping * (Math.abs(entries[diagonal]) + typical[row / space.cells()]);
        }
        Require.that(
                Dense.cholesky(factor, size),
                "The Hessian is not positive definite at a damping of %s; raise it, or use"
                        + " spectrum().above(share)::solve",
                damping);
        return new Preconditioner() {
            @Override
            public Perturbation apply(Perturbation gradient) {
                double[] solution = Dense.solveCholesky(factor, space.flatten(gradient));
                Arrays.setAll(solution, k -> frozen[k / space.cells()][k % space.cells()] ? 0 : solution[k]);
                return space.wrap(solution);
            }

            @Override
            public long solves() {
                return solves;
            }
        };
    }

    /** The eigenpairs, by LAPACK. Those of a Gauss-Newton Hessian below 1e-13 of the largest are zero, and left out. */
    public Eigenpairs spectrum() {
        return new Eigenpairs(space, decompose(entries.clone()), solves);
    }

    /** The exact posterior; the arguments are those of {@link Probe#posterior}. */
    public Posterior posterior(Perturbation priorDeviation, double correlationLength, double noise) {
        PriorRoot root = new PriorRoot(space, priorDeviation, correlationLength);
        double precision = Posterior.precision(origin, noise);
        int size = size();
        double[] whitened = entries.clone();
        for (int side = 0; side < 2; side++) {
            for (int row = 0; row < size; row++) {
                Progress.checkInterrupt();
                double[] values = root.transposed(Arrays.copyOfRange(whitened, row * size, (row + 1) * size));
                System.arraycopy(values, 0, whitened, row * size, size);
            }
            transpose(whitened, size);
        }
        return new Posterior(space, root, decompose(whitened), precision, solves);
    }

    private static void transpose(double[] matrix, int size) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                double held = matrix[i * size + j];
                matrix[i * size + j] = matrix[j * size + i];
                matrix[j * size + i] = held;
            }
        }
    }

    private Dense.Eigen decompose(double[] matrix) {
        return Plain.is(origin) ? Dense.semidefiniteEigen(matrix, size()) : Dense.eigen(matrix, size());
    }

    /** The wave solves that it took. */
    public long solves() {
        return solves;
    }

    @Override
    public String toString() {
        return space.titled(
                Require.text("Explicit Hessian in %s, %s × %s (%s wave solves)", parameters(), size(), size(), solves));
    }
}
