package org.wavelens.inverse;

import static org.wavelens.model.Parameter.VS;

import java.util.Arrays;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;

/** Takes a stage to a coarser grid, and brings its update back, so that the fine model keeps its detail. */
final class GridTransfer {
    private final Constraints fine;
    private final Grid fineGrid;
    private final Field fineFluid;
    private final Model coarseStart;
    private final Field coarseMask;

    GridTransfer(Model start, Field mask, Constraints fine, Grid coarse) {
        this.fine = fine;
        this.fineGrid = start.grid();
        this.fineFluid = fluid(start);
        this.coarseStart = start.resampled(coarse);
        Field open = mask.map(weight -> weight > 0 ? 1 : 0).resampled(coarse);
        this.coarseMask = mask.resampled(coarse).combine(open, (weight, share) -> share >= 0.5 ? weight / share : 0);
    }

    private static Field fluid(Model model) {
        return model.has(VS) ? model.fluid() : Field.constant(model.grid(), 0);
    }

    Model coarseStart() {
        return coarseStart;
    }

    Field coarseMask() {
        return coarseMask;
    }

    /** The fine model after a coarse change. Each cell takes it only from free cells on its own side of the sea floor. */
    Model carry(double[] x, Constraints coarse) {
        Grid grid = coarseStart.grid();
        Field fluid = fluid(coarseStart);
        double[] carried = new double[fine.size()];
        for (int j = 0; j < fine.parameters().size(); j++) {
            int first = j * grid.cells();
            double[] free = new double[grid.cells()];
            Arrays.setAll(free, cell -> coarse.isFixed(first + cell) ? 0 : 1);
            Field change = Field.of(grid, Arrays.copyOfRange(x, first, first + grid.cells()));
            Field freeFluid = Field.of(grid, free).times(fluid);
            Field freeSolid = Field.of(grid, free).minus(freeFluid);
            Field update = interpolate(change, freeFluid).where(fineFluid, interpolate(change, freeSolid));
            System.arraycopy(update.toDoubleArray(), 0, carried, j * fineGrid.cells(), fineGrid.cells());
        }
        return fine.model(fine.project(carried));
    }

    private Field interpolate(Field change, Field from) {
        return change.times(from)
                .resampled(fineGrid)
                .combine(from.resampled(fineGrid), (sum, weight) -> weight > 0 ? sum / weight : 0);
    }
}
