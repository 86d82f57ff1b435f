package org.wavelens.optim;

import org.wavelens.optim.internal.Vectors;

/** A smooth function of a vector, for {@link Optimizer#minimize}. A lambda that fills in the gradient is enough. */
@FunctionalInterface
public interface Objective {
    /**
     * Returns f(x) and writes ∇f(x) into {@code gradient}. Outside its domain it may return NaN or throw
     * {@link IllegalArgumentException}; the optimizer then takes a shorter step.
     */
    double evaluate(double[] x, double[] gradient);

    /** ∇²f(x) v, for {@link Optimizer#newton()}. By default it is the central difference of two gradients. */
    default double[] hessianTimes(double[] x, double[] v) {
        double h = 1e-6 * Math.max(1, Vectors.maxAbs(x)) / Math.max(Double.MIN_NORMAL, Vectors.maxAbs(v));
        double[] ahead = new double[x.length];
        double[] behind = new double[x.length];
        evaluate(Vectors.plus(x, h, v), ahead);
        evaluate(Vectors.plus(x, -h, v), behind);
        return Vectors.times(0.5 / h, Vectors.minus(ahead, behind));
    }

    /** JᵀJ v for f = ½ ‖r(x)‖² with Jacobian J. {@link Optimizer#gaussNewton()} needs it. */
    default double[] gaussNewtonTimes(double[] x, double[] v) {
        throw new UnsupportedOperationException(
                "Gauss-Newton needs the objective's gaussNewtonTimes(x, v); override it, or use Optimizer.newton()");
    }

    /** A symmetric, positive estimate of the inverse Hessian, of any scale, times a vector. By default the identity. */
    default double[] precondition(double[] gradient) {
        return gradient;
    }
}
