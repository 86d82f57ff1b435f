package org.wavelens.inverse;

import java.util.function.BiFunction;
import org.wavelens.model.Model;
import org.wavelens.model.Perturbation;

/**
 * An estimate of the inverse Hessian, of any overall scale, that turns a gradient into a better direction. It must be
 * linear, symmetric and positive. A lambda will do: {@code g -> g.map(field -> field.times(depth))}.
 */
@FunctionalInterface
public interface Preconditioner {
    /** P g, in the parameters and on the grid of g. */
    Perturbation apply(Perturbation gradient);

    /**
     * The operator for one problem at one model. An inversion calls this at the start of each stage, and again with the
     * same arguments when it resumes from a checkpoint. By default it is this one.
     */
    default Preconditioner preparedFor(Problem problem, Model model) {
        return this;
    }

    /** The wave solves that building and applying it have taken so far, apart from those that its problem counts. */
    default long solves() {
        return 0;
    }

    /** A preconditioner that is built anew for each stage, from the stage's problem and starting model. */
    static Preconditioner perStage(BiFunction<Problem, Model, Preconditioner> builder) {
        return new Preconditioner() {
            @Override
            public Perturbation apply(Perturbation gradient) {
                throw new IllegalStateException(
                        "This preconditioner depends on a problem and a model; call preparedFor(problem, model) first");
            }

            @Override
            public Preconditioner preparedFor(Problem problem, Model model) {
                return builder.apply(problem, model).preparedFor(problem, model);
            }
        };
    }
}
