/**
 * Waves: a {@link org.wavelens.wave.Simulation} gives a model's data in time or in frequency, and {@link
 * org.wavelens.wave.Born} is its derivative.
 *
 * <p>Costs throughout the library are in wave solves: one source in time, or one source at one frequency.
 */
package org.wavelens.wave;
