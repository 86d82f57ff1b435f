package org.wavelens.inverse.internal;

import org.wavelens.optim.internal.Vectors;

/** u = p / √(|p|² + floor), with its first two derivatives. Where that root is zero, u = p. */
final class Normalization {
    final double[] unit;
    private final double norm;

    Normalization(double[] p, double floor) {
        double root = Math.sqrt(Vectors.dot(p, p) + floor);
        norm = root == 0 ? 1 : root;
        unit = Vectors.times(1 / norm, p);
    }

    /** ∂u/∂p, which is symmetric, times a vector. */
    double[] apply(double[] v) {
        return Vectors.mix(1 / norm, v, -Vectors.dot(unit, v) / norm, unit);
    }

    /** The change of {@code apply(g)} when p changes. */
    double[] bend(double[] g, double[] change) {
        double[] du = apply(change);
        double[] turned = Vectors.mix(Vectors.dot(unit, g), du, Vectors.dot(du, g), unit);
        return Vectors.mix(-1 / norm, turned, -Vectors.dot(unit, change) / norm, apply(g));
    }
}
