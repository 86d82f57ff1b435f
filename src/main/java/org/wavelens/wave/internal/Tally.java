package org.wavelens.wave.internal;

import java.io.Serializable;

/** What one or more parts gave, and the wave solves that it took. */
public record Tally(double[][] arrays, long solves) implements Serializable {
    /** The sum, made in this tally's own arrays. */
    public Tally add(Tally other) {
        for (int k = 0; k < arrays.length; k++) {
            double[] sum = arrays[k];
            double[] term = other.arrays[k];
            for (int i = 0; i < sum.length; i++) {
                sum[i] += term[i];
            }
        }
        return new Tally(arrays, solves + other.solves);
    }
}
