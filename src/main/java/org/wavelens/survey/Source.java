package org.wavelens.survey;

/** What a source does to the medium, with w(t) its wavelet. */
public enum Source {
    /** An injection of volume. In a fluid, p̈/K − ∇·(∇p/ρ) = w(t) δ(x − xs). */
    EXPLOSION,
    /** A force to the right: ρü − ∇·σ = w(t) δ(x − xs) e_x. */
    FORCE_X,
    /** A force downward: ρü − ∇·σ = w(t) δ(x − xs) e_z. */
    FORCE_Z
}
