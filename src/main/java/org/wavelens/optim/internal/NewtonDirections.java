package org.wavelens.optim.internal;

import java.util.List;
import java.util.function.UnaryOperator;

/** Solves H d = −g only as well as the quadratic model deserves. The memory is the next forcing term. */
final class NewtonDirections implements Directions {
    private static final double FIRST_FORCING = 0.1;
    private static final double LEAST_FORCING = 1e-8;
    private static final double MOST_FORCING = 0.5;
    private static final double GOLDEN_RATIO = 1.618;

    private final Tuning tuning;
    private final double firstStep;

    NewtonDirections(Tuning tuning, double firstStep) {
        this.firstStep = firstStep;
        this.tuning = tuning;
    }

    @Override
    public Proposal propose(Outlook outlook) {
        double adaptive =
                outlook.memory().isEmpty() ? FIRST_FORCING : outlook.memory().get(0)[0];
        double forcing = tuning.forcing() >= 0 ? tuning.forcing() : adaptive;
        double[] gradient = outlook.reduced().gradient;
        UnaryOperator<double[]> hessian =
                outlook.landscape().hessian(outlook.reduced().x, tuning.method() == Tuning.Method.NEWTON);
        LinearCg cg = new LinearCg(
                        v -> outlook.free().apply(hessian.apply(v)), outlook::precondition, Vectors.times(-1, gradient))
                .solve(tuning.depth(), forcing);
        if (cg.iterations() == 0) {
            return new Proposal(outlook.downhill(), Double.NaN, (s, y) -> List.of());
        }
        double[] direction = cg.solution();
        if (cg.metNegativeCurvature()) {
            // The last iterate alone creeps along an indefinite valley; the direction that ended the solve leads on.
            double[] onward = cg.mirroredStep(Math.max(firstStep, 2 * Vectors.maxAbs(direction)));
            return new Proposal(Vectors.plus(direction, 1, onward), 1, (s, y) -> List.of());
        }
        return new Proposal(direction, 1, (s, y) -> {
            // Eisenstat and Walker's first choice: how far the new gradient's norm is from the predicted one.
            double length = Vectors.dot(s, direction) / Vectors.dot(direction, direction);
            double predicted = Vectors.norm(Vectors.plus(Vectors.times(1 - length, gradient), -length, cg.residual()));
            double found = Vectors.norm(Vectors.plus(gradient, 1, y));
            double next = Math.abs(found - predicted) / Vectors.norm(gradient);
            double floor = StrictMath.pow(forcing, GOLDEN_RATIO);
            next = Math.max(next, floor > 0.1 ? floor : LEAST_FORCING);
            return List.of(new double[] {Math.min(MOST_FORCING, next)});
        });
    }
}
