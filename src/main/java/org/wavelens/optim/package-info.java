/**
 * Local minimization, with no knowledge of waves. An {@link org.wavelens.optim.Optimizer} drives an inversion, or
 * minimizes any {@link org.wavelens.optim.Objective}.
 */
package org.wavelens.optim;
