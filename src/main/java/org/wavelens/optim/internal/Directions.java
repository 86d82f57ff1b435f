package org.wavelens.optim.internal;

import java.util.List;
import java.util.function.UnaryOperator;

/** A rule for search directions. All of its state is in the memory that it hands on. */
interface Directions {
    /**
     * The view from one point.
     *
     * @param reduced the point, with the gradient's blocked part removed
     * @param free removes the blocked part of a direction
     */
    record Outlook(Landscape landscape, Point reduced, UnaryOperator<double[]> free, List<double[]> memory) {
        double[] precondition(double[] vector) {
            return free.apply(landscape.precondition(free.apply(vector)));
        }

        double[] downhill() {
            return Vectors.times(-1, precondition(reduced.gradient));
        }
    }

    /** Turns the change of position and of gradient over an accepted step into the next memory. */
    interface Lesson {
        List<double[]> learn(double[] step, double[] gradientChange);
    }

    /** A direction, and the multiple of it to try first: NaN where the rule has no idea of the scale. */
    final class Proposal {
        final double[] direction;
        final double length;
        final Lesson lesson;

        Proposal(double[] direction, double length, Lesson lesson) {
            this.direction = direction;
            this.length = length;
            this.lesson = lesson;
        }
    }

    Proposal propose(Outlook outlook);

    /** The share of the first slope that the line search may leave. */
    default double slopeTolerance() {
        return 0.9;
    }
}
