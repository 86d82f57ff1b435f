package org.wavelens.inverse;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.wavelens.model.Model;
import org.wavelens.model.Parameterization;
import org.wavelens.model.Perturbation;
import org.wavelens.optim.internal.Landscape;
import org.wavelens.optim.internal.Point;
import org.wavelens.optim.internal.Vectors;

/** A stage's misfit as a function of the flat change x of its starting model. */
final class StageLandscape implements Landscape, AutoCloseable {
    private final Constraints constraints;
    private final @Nullable JointMisfit joint;
    private final boolean keep;
    private final AtomicLong solves;
    private Problem problem;
    private Sandwich preconditioner = Sandwich.IDENTITY;
    private Problem.@Nullable Evaluation last;
    private double[] lastX = {};

    /** With {@code keep}, the latest wavefields stay for Hessian products. */
    StageLandscape(
            Problem problem, Constraints constraints, @Nullable JointMisfit joint, boolean keep, AtomicLong solves) {
        this.problem = problem;
        this.constraints = constraints;
        this.joint = joint;
        this.keep = keep;
        this.solves = solves;
    }

    /** Moves on to other shots. */
    void pose(Problem next) {
        close();
        problem = next;
    }

    void precondition(Sandwich prepared) {
        preconditioner = prepared;
    }

    long preconditionerSolves() {
        return preconditioner.solves();
    }

    @Override
    public Point evaluate(double[] x) {
        return evaluate(x, false);
    }

    Point evaluate(double[] x, boolean illuminate) {
        Model model = constraints.model(x);
        if (joint != null) {
            JointMisfit.Slope slope = joint.evaluate(model);
            return plusPenalty(new Point(x, slope.value(), constraints.flatten(slope.gradient())), 1, model);
        }
        Problem.Evaluation evaluation = evaluation(x, model, illuminate);
        return new Point(x, evaluation.value(), constraints.flatten(evaluation.gradient()));
    }

    private Problem.Evaluation evaluation(double[] x, Model model, boolean illuminate) {
        close();
        last = problem.evaluate(model, solves, keep, illuminate);
        lastX = x;
        return last;
    }

    private Problem.Evaluation evaluationAt(double[] x) {
        return last != null && Arrays.equals(x, lastX) ? last : evaluation(x, constraints.model(x), false);
    }

    /** Makes sure that the wavefields at x are kept. */
    void revisit(double[] x) {
        evaluationAt(x);
    }

    Perturbation illumination(double[] x) {
        return evaluationAt(x).illumination();
    }

    /** Changes the strength of decaying priors, and gives the point's new value and gradient without a wave solve. */
    Point withPriorFactor(Point point, double factor) {
        Model model = constraints.model(point.x);
        Point bare = plusPenalty(point, -1, model);
        problem = problem.withPriorFactor(factor);
        last = last == null ? null : last.withPriorFactor(factor);
        return plusPenalty(bare, 1, model);
    }

    private Point plusPenalty(Point point, int sign, Model model) {
        Point sum = point;
        for (Regularizer.Term term : problem.penalties(model)) {
            double[] gradient =
                    constraints.flatten(term.gradient(Parameterization.of(model, constraints.parameters())));
            sum = new Point(point.x, sum.value + sign * term.value(), Vectors.plus(sum.gradient, sign, gradient));
        }
        return sum;
    }

    @Override
    public double[] project(double[] x) {
        return constraints.project(x);
    }

    @Override
    public UnaryOperator<double[]> freeDirections(Point point) {
        return constraints.freeDirections(point);
    }

    @Override
    public double[] precondition(double[] gradient) {
        return preconditioner.isIdentity()
                ? gradient
                : constraints.flatten(preconditioner.apply(constraints.change(gradient)));
    }

    @Override
    public UnaryOperator<double[]> hessian(double[] x, boolean exact) {
        Hessian hessian = exact ? evaluationAt(x).full() : evaluationAt(x).gaussNewton();
        return v -> constraints.flatten(hessian.apply(constraints.change(v)));
    }

    @Override
    public void close() {
        if (last != null) {
            last.close();
            last = null;
        }
    }
}
