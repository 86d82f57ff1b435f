package org.wavelens.wave.internal;

/** What a {@link Part} will be asked for, which decides what it keeps. */
public enum Use {
    /** Only {@code forward} or {@code channels}. */
    MODELLING,
    /** Also {@code born}, {@code adjoint} and {@code illumination}. */
    FIRST_ORDER,
    /** Only {@code newton}. */
    SECOND_ORDER
}
