package org.wavelens.wave.internal.time;

import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Warnings;
import org.wavelens.wave.Precision;

/** The two implementations of time stepping, and the memory of each. */
enum Arithmetic {
    VECTOR(Float.BYTES),
    REFERENCE(Double.BYTES);

    private static final boolean HAS_VECTORS =
            ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
    private static final AtomicBoolean ADVISED = new AtomicBoolean();

    final int bytes;
    /** Clearing new memory would cost a good part of a gradient, so large blocks are used again. */
    @SuppressWarnings("ImmutableEnumChecker")
    private final Deque<SoftReference<Block>> spare = new ArrayDeque<>();

    Arithmetic(int bytes) {
        this.bytes = bytes;
    }

    static Arithmetic of(Precision precision) {
        if (precision == Precision.FLOAT && !HAS_VECTORS && !ADVISED.getAndSet(true)) {
            Warnings.warn("Java's vector module is off, so Wavelens uses its plain double-precision kernels, which are"
                    + " several times slower; start Java with --add-modules jdk.incubator.vector");
        }
        return precision == Precision.FLOAT && HAS_VECTORS ? VECTOR : REFERENCE;
    }

    Block zeros(long length) {
        int size = Math.toIntExact(length);
        return this == VECTOR ? new FloatBlock(size) : new DoubleBlock(size);
    }

    /** A block with any contents. */
    Block borrow(int length) {
        synchronized (spare) {
            for (Iterator<SoftReference<Block>> blocks = spare.iterator(); blocks.hasNext(); ) {
                Block block = blocks.next().get();
                blocks.remove();
                // Blocks of other sizes are left over from other work, and would only crowd the heap.
                if (block != null && block.length() == length) {
                    return block;
                }
            }
        }
        return zeros(length);
    }

    void giveBack(Block block) {
        synchronized (spare) {
            spare.push(new SoftReference<>(block));
        }
    }

    /** A kernel for a scheme, which also scatters if it is given a change δA laid out like the material. */
    Kernel kernel(Scheme scheme, @Nullable Block change) {
        return this == VECTOR ? VectorKernels.create(scheme, change) : new ReferenceKernel(scheme, change);
    }
}
