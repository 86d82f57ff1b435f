/**
 * What leaks into what. A {@link org.wavelens.probe.Probe} questions a Hessian, and most other types here are its
 * answers. {@link org.wavelens.probe.Recovery} scores an update against a known change.
 *
 * <p>Wherever a method measures cross-talk between two parameters, the one that changes comes first, and the one that it
 * leaks into second.
 */
package org.wavelens.probe;
