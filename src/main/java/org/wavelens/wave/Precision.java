package org.wavelens.wave;

/** The arithmetic of time stepping. The frequency-domain solver always works in double. */
public enum Precision {
    /** Vector kernels in float, with the background wavefield kept in 16 bits, at the rate that the wavelet's band needs. */
    FLOAT,
    /** The plain reference in double, with every step kept: derivatives are exact to rounding. */
    DOUBLE
}
