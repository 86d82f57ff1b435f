package org.wavelens.wave;

/** Machines that a {@link Simulation} can send its shots or frequencies to. Not for users to implement. */
public interface Cluster {}
