package org.wavelens.wave.internal.time;

import java.util.Arrays;

/** The rates of one wavefield on the window, at every few steps. It holds a fixed number of them and then wraps round. */
final class Tape implements AutoCloseable {
    /** A slab stays just under 32 MiB of floats, so that it fills whole regions of the heap. */
    private static final int SLAB_LENGTH = (1 << 23) - 64;

    private final int frameLength;
    private final Layout layout;
    private final Arithmetic arithmetic;
    private final int every;
    private final int frames;
    private final int framesPerSlab;
    private final int fields;
    private final Block[] slabs;

    Tape(Scheme scheme, int every, int frames) {
        this.layout = scheme.layout;
        this.arithmetic = scheme.arithmetic;
        this.every = every;
        this.frames = frames;
        this.fields = layout.shape.fields();
        this.frameLength = (int) layout.windowLength(fields);
        int slabCount = (frames - 1) / Math.max(1, SLAB_LENGTH / frameLength) + 1;
        this.framesPerSlab = (frames - 1) / slabCount + 1;
        this.slabs = new Block[slabCount];
        Arrays.setAll(slabs, slab -> arithmetic.borrow(framesPerSlab * frameLength));
    }

    /** The frames that any run of this many steps needs. */
    static int frames(int steps, int every) {
        return (steps - 1) / every + 1;
    }

    boolean holds(int half, int column) {
        return (half >> 1) % every == 0 && layout.inWindow(column);
    }

    Block slab(int half) {
        return slabs[frame(half) / framesPerSlab];
    }

    /** Where the rate of a column's first field starts in its slab. The others follow, a window's height apart. */
    int first(int half, int column) {
        return frame(half) % framesPerSlab * frameLength + layout.window(column, 0, fields);
    }

    private int frame(int half) {
        return (half >> 1) / every % frames;
    }

    void store(int half, int column, Block rates) {
        Block slab = slab(half);
        int first = first(half, column);
        int end = (half & 1) == 0 ? Equations.SXX : fields;
        for (int field = (half & 1) == 0 ? 0 : Equations.SXX; field < end; field++) {
            slab.copy(
                    first + field * layout.windowRows, rates, layout.rate(field) + layout.windowRow, layout.windowRows);
        }
    }

    @Override
    public void close() {
        for (Block slab : slabs) {
            arithmetic.giveBack(slab);
        }
    }
}
