package org.wavelens.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wavelens.internal.Require;
import org.wavelens.model.Field;
import org.wavelens.model.Formula;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;

/** Makes the parameters of {@link LocalHessian#decoupled}. */
final class Decoupling {
    /** Keeps the logarithm of a fluid's zero finite, and changes no other value. */
    private static final double TINY = 1e-100;

    private Decoupling() {}

    static List<Parameter> of(Space space, double[][][] blocks, double[] medians, double smoothing, double damping) {
        int n = space.count();
        boolean[][] frozen = space.frozen();
        double[][][] shapes = shapes(space, blocks, medians, frozen, smoothing);
        double[][][] mixing = new double[n][n][space.cells()];
        double[][] shape = new double[n][n];
        for (int cell = 0; cell < space.cells(); cell++) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    shape[i][j] = shapes[i][j][cell];
                }
            }
            double[][] root = LocalHessian.function(shape, value -> Math.sqrt(Math.abs(value) + damping));
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    double entry = frozen[i][cell] || frozen[j][cell] ? (i == j ? 1 : 0) : root[i][j];
                    mixing[i][j][cell] = entry * Math.sqrt(medians[j] / medians[0]);
                }
            }
        }
        List<Formula> changes = space.parameters().stream()
                .map(old -> change(space.model(), old))
                .toList();
        List<Parameter> result = new ArrayList<>();
        Parameter first = space.parameters().get(0);
        for (int i = 0; i < n; i++) {
            Formula sum = Formula.of(0);
            for (int j = 0; j < n; j++) {
                sum = sum.plus(Formula.of(Field.of(space.grid(), mixing[i][j])).times(changes.get(j)));
            }
            result.add(
                    Parameter.absolute(space.parameters().get(i) + "*", first.isRelative() ? "" : first.unit(), sum));
        }
        Require.that(
                ChangeOfBasis.reaches(space, result),
                "Mixtures of %s would hold other parameters fixed than those do; decouple a whole family, such as %s",
                space.parameters(),
                space.model().parameters());
        return List.copyOf(result);
    }

    private static Formula change(Model model, Parameter old) {
        Formula variable = old.isRelative() ? old.plus(TINY).log() : old.variable();
        Field start = model.field(variable);
        Require.that(
                Arrays.stream(start.toDoubleArray()).allMatch(Double::isFinite),
                "%s is negative in places, so it has no logarithm to mix; decouple %s",
                old,
                model.parameters());
        return variable.minus(Formula.of(start));
    }

    /** The blocks without units or illumination, so that cells beside a source do not rule the average; then smoothed. */
    private static double[][][] shapes(
            Space space, double[][][] blocks, double[] medians, boolean[][] frozen, double smoothing) {
        int n = space.count();
        double[] level = new double[space.cells()];
        double[] fluid = new double[space.cells()];
        for (int cell = 0; cell < level.length; cell++) {
            int free = 0;
            for (int i = 0; i < n; i++) {
                if (!frozen[i][cell]) {
                    level[cell] += Math.abs(blocks[i][i][cell]) / medians[i];
                    free++;
                }
            }
            level[cell] = level[cell] > 0 ? free / level[cell] : 0;
            fluid[cell] = free < n ? 1 : 0;
        }
        Field isFluid = Field.of(space.grid(), fluid);
        Field isSolid = isFluid.map(value -> 1 - value);
        double[][][] shapes = new double[n][n][];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                Field raw = Field.of(space.grid(), blocks[i][j])
                        .times(Field.of(space.grid(), level))
                        .times(1 / Math.sqrt(medians[i]) / Math.sqrt(medians[j]));
                shapes[i][j] = within(raw, isFluid, smoothing)
                        .where(isFluid, within(raw, isSolid, smoothing))
                        .toDoubleArray();
                shapes[j][i] = shapes[i][j];
            }
        }
        return shapes;
    }

    private static Field within(Field field, Field region, double smoothing) {
        return field.times(region).smoothed(smoothing).over(region.smoothed(smoothing));
    }
}
