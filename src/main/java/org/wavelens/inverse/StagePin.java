package org.wavelens.inverse;

import static java.util.Objects.requireNonNull;
import static org.wavelens.model.Parameter.DELTA;
import static org.wavelens.model.Parameter.EPSILON;
import static org.wavelens.model.Parameter.VP;
import static org.wavelens.model.Parameter.VS;

import java.util.HashMap;
import java.util.Map;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;
import org.wavelens.model.Parameterization;
import org.wavelens.model.Perturbation;
import org.wavelens.model.internal.StoredFields;

/**
 * The model that a stage is pinned to: its start, with edges that have taken only the smooth part of the update so far.
 * The material outside the grid continues those edges. If they took the whole update, artefacts there would feed on their
 * own echoes from stage to stage; if they took none, a wrong start would stay around the model for good.
 */
final class StagePin {
    private static final double SMOOTHING_CELLS = 6;
    /** Just inside what a model allows. */
    private static final double MAX_VS_OVER_VP = 0.866;

    private StagePin() {}

    static Model of(Model origin, Model stageStart) {
        if (origin.equals(stageStart)) {
            return stageStart;
        }
        Grid grid = origin.grid();
        Perturbation smooth =
                Perturbation.between(origin, stageStart).map(field -> field.smoothed(SMOOTHING_CELLS * grid.spacing()));
        Map<Parameter, Field> fields =
                new HashMap<>(StoredFields.after(Parameterization.of(origin, origin.parameters()), smooth));
        Field edge = Field.of(grid, (x, z) -> isEdge(grid, x, z) ? 1 : 0);
        fields.replaceAll((stored, field) -> field.where(edge, stageStart.field(stored)));
        fields.computeIfPresent(
                VS,
                (stored, vs) -> vs.combine(requireNonNull(fields.get(VP)), (s, p) -> Math.min(s, MAX_VS_OVER_VP * p)));
        fields.computeIfPresent(
                EPSILON, (stored, epsilon) -> epsilon.combine(requireNonNull(fields.get(DELTA)), Math::max));
        return stageStart.with(fields);
    }

    private static boolean isEdge(Grid grid, double x, double z) {
        return x == grid.x(0) || z == grid.z(0) || x == grid.x(grid.nx() - 1) || z == grid.z(grid.nz() - 1);
    }
}
