/**
 * Fitting data. A {@link org.wavelens.inverse.Problem} gives a misfit and its gradient, a {@link
 * org.wavelens.inverse.Hessian} its curvature, and an {@link org.wavelens.inverse.Inversion} lowers it. {@link
 * org.wavelens.inverse.Check} tests the derivatives.
 */
package org.wavelens.inverse;
