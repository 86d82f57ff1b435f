package org.wavelens;

import static org.wavelens.model.Parameter.DELTA;
import static org.wavelens.model.Parameter.EPSILON;

import java.util.List;
import java.util.Random;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;
import org.wavelens.model.Perturbation;
import org.wavelens.model.Physics;
import org.wavelens.survey.Component;
import org.wavelens.survey.Points;
import org.wavelens.survey.Shot;
import org.wavelens.survey.Source;
import org.wavelens.survey.Survey;

/** Small, rough models and awkward surveys for tests of derivatives. */
public final class Media {
    private Media() {}

    /** Every cell differs. An elastic model has water over its left half, so its surface is both fluid and solid. */
    public static Model rough(Physics physics, Grid grid) {
        Field water = Field.of(grid, (x, z) -> z < grid.z(4) && x < grid.x(grid.nx() / 2) ? 1 : 0);
        Field vp = Field.constant(grid, 1500).where(water, noisy(Field.gradient(grid, 2200, 2800), 1));
        Field rho = Field.constant(grid, 1000).where(water, noisy(Field.gradient(grid, 1900, 2300), 2));
        Field vs = Field.constant(grid, 0).where(water, noisy(Field.gradient(grid, 1100, 1400), 3));
        return switch (physics) {
            case ACOUSTIC -> Model.acoustic(vp, rho);
            case ELASTIC -> Model.elastic(vp, vs, rho);
            case VTI ->
                Model.vti(vp, vp, vp)
                        .with(EPSILON, noisy(Field.constant(grid, 0.25), 4))
                        .with(DELTA, noisy(Field.constant(grid, 0.08), 5));
        };
    }

    private static Field noisy(Field field, long seed) {
        return field.times(Field.random(field.grid(), seed).times(0.02).plus(1));
    }

    /** One shot of every kind of source, with points off the nodes, on the edges and in the corners. */
    public static Survey awkward(Grid grid) {
        double h = grid.spacing();
        double right = grid.x(grid.nx() - 1);
        double bottom = grid.z(grid.nz() - 1);
        Points receivers = Points.line(0, 1.3 * h, right, 1.3 * h, 4)
                .and(Points.of(right, 0, 0, bottom, 0.4 * right, 3.6 * h, right - 0.3 * h, bottom - 0.2 * h));
        Shot shot = Shot.of(Points.of(0.23 * right, 1.7 * h), receivers)
                .times(1e4)
                .plus(Shot.of(Points.of(0.8 * right, 0.4 * h), receivers).source(Source.FORCE_Z))
                .plus(Shot.of(Points.of(0.5 * h, 0.8 * bottom), receivers).source(Source.FORCE_X));
        return Survey.of(List.of(shot)).record(Component.UX, Component.UZ);
    }

    /** White noise in every cell of every parameter. */
    public static Perturbation noise(Grid grid, List<Parameter> parameters, long seed) {
        Random random = new Random(seed);
        double[] values = new double[grid.cells() * parameters.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = random.nextGaussian();
        }
        return Perturbation.of(grid, parameters, values);
    }
}
