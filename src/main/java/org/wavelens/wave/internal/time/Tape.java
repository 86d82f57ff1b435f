package org.wavelens.wave.internal.time;

import java.util.ArrayList;
import java.util.List;

/** The rates of one wavefield at every few steps of one segment of a run, on the part of the window that it has reached. */
final class Tape implements AutoCloseable {
    /** The rates of one half step, column by column. */
    record Frame(Block slab, int origin, int columnLength, int rows) {
        /** Where the rate of a field starts in the slab. */
        int at(int column, int field) {
            return origin + column * columnLength + field * rows;
        }
    }

    /** A slab stays just under 32 MiB of floats, so that it fills whole regions of the heap. */
    private static final int SLAB_LENGTH = (1 << 23) - 64;

    private final Layout layout;
    private final Arithmetic arithmetic;
    private final int every;
    private final int slabLength;
    private final List<Block> slabs = new ArrayList<>();
    private final List<Frame> frames = new ArrayList<>();
    private int firstKept;
    private int slab;
    private int used;

    /** A tape for at most so many kept steps. It takes its memory as it fills. */
    Tape(Scheme scheme, int capacity) {
        this.layout = scheme.layout;
        this.arithmetic = scheme.arithmetic;
        this.every = scheme.clock.keepEvery;
        int stepLength = (int) layout.windowLength(layout.shape.fields());
        int slabCount = (capacity - 1) / Math.max(1, SLAB_LENGTH / stepLength) + 1;
        this.slabLength = ((capacity - 1) / slabCount + 1) * stepLength;
    }

    /** The most steps that are kept of any run of this many. */
    static int kept(int steps, int every) {
        return (steps - 1) / every + 1;
    }

    /** Forgets all frames, to be filled again from a tile on. */
    void rewind(int tile) {
        frames.clear();
        firstKept = (tile * Sweep.TILE_STEPS + every - 1) / every;
        slab = 0;
        used = 0;
    }

    /** Makes room for the frames of the next tile. */
    void extend(int tile, Span reached) {
        Span span = layout.inWindow(reached);
        int rows = layout.windowRows;
        while ((firstKept + frames.size() / 2) * every < (tile + 1) * Sweep.TILE_STEPS) {
            if (used + span.width() * layout.shape.fields() * rows > slabLength) {
                slab++;
                used = 0;
            }
            if (slab == slabs.size()) {
                slabs.add(arithmetic.borrow(slabLength));
            }
            for (int parity = 0; parity < 2; parity++) {
                int first = layout.shape.firstField(parity);
                int columnLength = (layout.shape.firstField(parity + 1) - first) * rows;
                frames.add(new Frame(slabs.get(slab), used - span.from() * columnLength - first * rows, columnLength, rows));
                used += span.width() * columnLength;
            }
        }
    }

    boolean holds(int half) {
        return (half >> 1) % every == 0;
    }

    Frame frame(int half) {
        return frames.get(2 * ((half >> 1) / every - firstKept) + (half & 1));
    }

    void store(int half, Span chunk, Block rates) {
        copy(layout, half & 1, chunk, rates, frame(half));
    }

    /** Copies the window's part of a chunk's rates into a frame. */
    static void copy(Layout layout, int parity, Span chunk, Block rates, Frame frame) {
        Span span = layout.inWindow(chunk);
        int end = layout.shape.firstField(parity + 1);
        for (int column = span.from(); column < span.to(); column++) {
            for (int field = layout.shape.firstField(parity); field < end; field++) {
                frame.slab.copy(frame.at(column, field), rates, layout.rate(column, field) + layout.windowRow, frame.rows);
            }
        }
    }

    @Override
    public void close() {
        slabs.forEach(arithmetic::giveBack);
        slabs.clear();
        frames.clear();
    }
}
