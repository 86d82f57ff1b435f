package org.wavelens.optim;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.wavelens.internal.Require;
import org.wavelens.optim.internal.Box;
import org.wavelens.optim.internal.Descent;
import org.wavelens.optim.internal.Iterate;
import org.wavelens.optim.internal.Landscape;
import org.wavelens.optim.internal.Point;

/** One minimization of a user's function inside a box. The function sees copies, so it may do as it likes. */
final class PlainLandscape implements Landscape {
    private static final double VANISHED = 1e-13;

    private final Objective objective;
    private final Box box;
    private int evaluations;

    PlainLandscape(Objective objective, Box box) {
        this.objective = objective;
        this.box = box;
    }

    Minimum minimize(Descent descent, double[] start, int iterations) {
        Iterate iterate = Iterate.startingAt(evaluate(project(start)));
        Require.that(
                iterate.point().isFinite(),
                "The function (%s) or its gradient is not finite at the start",
                iterate.point().value);
        double negligible = VANISHED * Descent.gradientNorm(this, iterate.point());
        List<double[]> path = new ArrayList<>();
        List<Double> values = new ArrayList<>();
        while (iterate != null) {
            path.add(iterate.point().x);
            values.add(iterate.point().value);
            if (Descent.gradientNorm(this, iterate.point()) <= negligible) {
                return new Minimum(path, values, evaluations, StopReason.CONVERGED);
            }
            if (path.size() > iterations) {
                return new Minimum(path, values, evaluations, StopReason.ITERATIONS);
            }
            iterate = descent.step(this, iterate);
        }
        return new Minimum(path, values, evaluations, StopReason.NO_DECREASE);
    }

    @Override
    public Point evaluate(double[] x) {
        evaluations++;
        double[] gradient = new double[x.length];
        return new Point(x, objective.evaluate(x.clone(), gradient), gradient);
    }

    @Override
    public double[] project(double[] x) {
        return box.project(x);
    }

    @Override
    public UnaryOperator<double[]> freeDirections(Point point) {
        return box.freeDirections(point);
    }

    @Override
    public double[] precondition(double[] gradient) {
        return objective.precondition(gradient.clone());
    }

    @Override
    public UnaryOperator<double[]> hessian(double[] x, boolean exact) {
        return v ->
                exact ? objective.hessianTimes(x.clone(), v.clone()) : objective.gaussNewtonTimes(x.clone(), v.clone());
    }
}
