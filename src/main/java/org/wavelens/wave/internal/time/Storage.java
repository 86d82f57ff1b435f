package org.wavelens.wave.internal.time;

/**
 * The memory of one wavefield's history. The run is cut into segments; the rates of one segment are on tape, and each of
 * the others can be run again from a checkpoint.
 */
record Storage(int tiles, int keepEvery, long frameBytes, long checkpointBytes) {
    static Storage of(Layout layout, Arithmetic arithmetic, Clock clock) {
        return new Storage(
                clock.steps(true) / Sweep.TILE_STEPS,
                clock.keepEvery,
                (long) arithmetic.bytes * Tape.stepLength(layout, arithmetic),
                arithmetic.bytes * layout.wavefieldLength());
    }

    int frames(int tilesPerSegment) {
        return Tape.kept(tilesPerSegment * Sweep.TILE_STEPS, keepEvery);
    }

    long bytes(int tilesPerSegment) {
        return frames(tilesPerSegment) * frameBytes + (tiles - 1) / tilesPerSegment * checkpointBytes;
    }

    /** The length of segment, in tiles, that takes the least memory. */
    int thriftiest() {
        double tileBytes = (double) frameBytes * Sweep.TILE_STEPS / keepEvery;
        int best = (int) Math.max(1, Math.min(tiles, Math.sqrt(tiles * (checkpointBytes / tileBytes))));
        return bytes(best) < bytes(tiles) ? best : tiles;
    }

    /** The longest segment that fits, since the last one is never run twice. */
    int longestWithin(long bytes) {
        int length = tiles;
        while (length > thriftiest() && bytes(length) > bytes) {
            length--;
        }
        return length;
    }
}
