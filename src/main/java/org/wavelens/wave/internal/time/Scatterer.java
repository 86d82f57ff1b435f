package org.wavelens.wave.internal.time;

/**
 * A change δA on the window, scaled to suit floats.
 *
 * @param unit what a value of 1 stands for
 */
record Scatterer(Block values, double unit) {
    static Scatterer of(Scheme scheme, double[][] change) {
        double[] pushed = scheme.medium.push(change);
        double unit = Drive.unitFor(Drive.maxAbs(pushed)) * Wavefield.AMPLITUDE;
        Block values = scheme.arithmetic.zeros(pushed.length);
        // The tail of a Gaussian would make subnormal floats, which are slow.
        double negligible = scheme.arithmetic == Arithmetic.VECTOR ? 1e-15 * unit : 0;
        for (int i = 0; i < pushed.length; i++) {
            values.set(i, Math.abs(pushed[i]) > negligible ? pushed[i] / unit : 0);
        }
        return new Scatterer(values, unit);
    }

    /** The values laid out like the material, with zeros outside the window. */
    Block everywhere(Scheme scheme) {
        Layout layout = scheme.layout;
        int entries = layout.shape.entries();
        int rows = Math.min(layout.windowRows, layout.rows - layout.windowRow);
        Block result = scheme.arithmetic.aligned(layout.materialLength());
        for (int column = layout.windowColumn; column < layout.windowColumn + layout.windowColumns; column++) {
            for (int e = 0; e < entries; e++) {
                result.copy(
                        layout.material(column, e) + layout.windowRow, values, layout.window(column, e, entries), rows);
            }
        }
        return result;
    }
}
