package org.wavelens.model;

/** The wave equation that a {@link Model} describes. */
public enum Physics {
    /** Variable-density acoustic: P velocity and density. */
    ACOUSTIC,
    /** Isotropic elastic: P velocity, S velocity and density. */
    ELASTIC,
    /** Pseudo-acoustic with a vertical symmetry axis: vertical P velocity and Thomsen's ε and δ. */
    VTI
}
