package org.wavelens.optim.internal;

import java.util.List;

/** Steepest descent and nonlinear conjugate gradients. The memory is the last step s and its change of gradient y. */
final class GradientDirections implements Directions {
    private final boolean conjugate;

    GradientDirections(boolean conjugate) {
        this.conjugate = conjugate;
    }

    @Override
    public Proposal propose(Outlook outlook) {
        double[] direction = outlook.downhill();
        Lesson lesson = (s, y) -> Vectors.dot(s, y) > 0 ? List.of(s, y) : List.of();
        if (outlook.memory().isEmpty()) {
            return new Proposal(direction, Double.NaN, lesson);
        }
        double[] gradient = outlook.reduced().gradient;
        double[] s = outlook.memory().get(0);
        double[] y = outlook.memory().get(1);
        double curvature = Vectors.dot(s, y);
        if (conjugate) {
            // The smaller of Hestenes-Stiefel and Dai-Yuan, which descends under a Wolfe search and restarts itself.
            double beta = Math.max(0, Math.min(-Vectors.dot(direction, y), -Vectors.dot(direction, gradient)));
            direction = outlook.free().apply(Vectors.plus(direction, beta / curvature, s));
        }
        // The minimum along the new direction, if it curves as the last one did.
        double bend = curvature / Vectors.dot(s, s) * Vectors.dot(direction, direction);
        return new Proposal(direction, -Vectors.dot(gradient, direction) / bend, lesson);
    }

    @Override
    public double slopeTolerance() {
        return conjugate ? 0.4 : 0.9;
    }
}
