package org.wavelens.inverse.internal;

import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;
import org.wavelens.internal.Require;
import org.wavelens.survey.Component;

/** Weights on data, trace by trace. */
@FunctionalInterface
public interface Weighting extends Serializable {
    /** A trace. Its shot is numbered as in the survey that the weights were written for. */
    record Place(int shot, Component component, int receiver, double offset) {}

    /** The weight as a function of time in seconds. */
    DoubleUnaryOperator along(Place place);

    /** The checked weights of {@code count} samples. */
    default double[] sampled(Place place, int count, double dt) {
        DoubleUnaryOperator function = along(place);
        double[] weights = new double[count];
        for (int i = 0; i < count; i++) {
            weights[i] = function.applyAsDouble(i * dt);
            if (!(weights[i] >= 0 && weights[i] < Double.POSITIVE_INFINITY)) {
                throw new IllegalArgumentException(Require.text(
                        "The weight of shot %s, receiver %s (%s) at %s s is %s; weights must be finite and not negative",
                        place.shot(), place.receiver(), place.component(), i * dt, weights[i]));
            }
        }
        return weights;
    }
}
