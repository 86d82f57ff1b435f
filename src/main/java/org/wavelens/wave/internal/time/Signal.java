package org.wavelens.wave.internal.time;

/** What the taps of an antenna inject or record, step by step. */
record Signal(Antenna antenna, Block values) {
    static Signal silent(Scheme scheme, Antenna antenna, int steps) {
        return new Signal(antenna, scheme.arithmetic.zeros((long) steps * antenna.width));
    }

    void fetch(int tile) {
        int length = Sweep.TILE_STEPS * antenna.width;
        values.fetch(tile * length, (tile + 1) * length);
    }

    /** Replaces each step by the sum of it and all before it, or all after it. */
    void accumulate(boolean forward) {
        int width = antenna.width;
        int steps = values.length() / width;
        double[] one = {1};
        for (int k = 1; k < steps; k++) {
            int step = forward ? k : steps - 1 - k;
            values.addCombination(step * width, values, (forward ? step - 1 : step + 1) * width, 0, one, width);
        }
    }
}
