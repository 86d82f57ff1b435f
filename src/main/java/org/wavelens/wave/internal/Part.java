package org.wavelens.wave.internal;

import java.util.function.BiFunction;

/**
 * One independent piece of a simulation at one model: a shot in time, or all shots at one frequency. It keeps its
 * background wavefield or factorization between calls, and serves one thread at a time.
 *
 * <p>Data are {@code [slot][value]}, in the order of {@link Engine#slots}. Coefficients c are those of
 * {@link Engine#coefficients}, {@code [coefficient][cell]} on the user's grid, and their changes are absolute. Every
 * transpose is under the plain dot product. Arguments are never changed, and results belong to the caller.
 */
public interface Part extends AutoCloseable {
    /** The derivative y of a misfit with respect to the data, and its change δy when the data change. */
    record AdjointSources(double[][] first, double[][] second) {}

    /** Jᵀy, and its derivative along δc: Jᵀδy + δJᵀy. */
    record Newton(double[][] gradient, double[][] product) {}

    /** The data d, not to be changed. */
    double[][] forward(Work work);

    /** J δc. */
    double[][] born(double[][] change, Work work);

    /** Jᵀy. */
    double[][] adjoint(double[][] data, Work work);

    /** The second-order adjoint. The function is given d and J δc. */
    Newton newton(double[][] change, BiFunction<double[][], double[][], AdjointSources> misfit, Work work);

    /**
     * The pseudo-Hessian: in each cell, the products of the virtual sources of coefficients k and l, summed over the
     * slots, at {@code [k * coefficients + l][cell]}. Only ratios mean something.
     */
    double[][] illumination(Work work);

    /**
     * The fields that {@link Scattering} terms read, for a unit source spectrum, at {@code [slot * hertz.length + f]}.
     * A frequency-domain part has one frequency: it ignores the argument and returns {@code [slot]}.
     */
    double[][] channels(double[] hertz, Work work);

    @Override
    void close();
}
