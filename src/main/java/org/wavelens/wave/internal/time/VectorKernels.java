package org.wavelens.wave.internal.time;

import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Progress;

/** Loads a copy of {@link VectorKernel} for each {@link Shape}. */
final class VectorKernels {
    /** A batch of warm-up calls takes every branch, so that none later throws the compiled code away. */
    private static final int BATCH = 35;
    /** After this many calls the compiler has been asked for the kernel, even if columns are short. */
    private static final int CALLS_TO_COMPILE = 5000;
    /** A compiled kernel takes a small part of this for each vector, and any other several times as long. */
    private static final int COMPILED_NANOS = 150;

    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    /** What a copy is compiled for. */
    record Variant(Shape shape, boolean scatters) {}

    private static final Map<Variant, Constructor<?>> COPIES = new HashMap<>();

    private VectorKernels() {}

    static synchronized Kernel create(Scheme scheme, @Nullable Block change) {
        Variant variant = new Variant(scheme.layout.shape, change != null);
        try {
            Constructor<?> known = COPIES.get(variant);
            Constructor<?> copy = known == null ? load(variant) : known;
            Kernel kernel = (Kernel) copy.newInstance(scheme, change == null ? scheme.material : change);
            if (known == null) {
                warmUp(kernel, scheme.layout);
                COPIES.put(variant, copy);
            }
            return kernel;
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException(
                    "The vector kernel could not be loaded; precision(DOUBLE) does without it", e);
        }
    }

    static Variant variant(MethodHandles.Lookup copy) {
        try {
            return MethodHandles.classData(copy, ConstantDescs.DEFAULT_NAME, Variant.class);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Constructor<?> load(Variant variant) throws IOException, ReflectiveOperationException {
        try (InputStream template = VectorKernels.class.getResourceAsStream("VectorKernel.class")) {
            return MethodHandles.lookup()
                    .defineHiddenClassWithClassData(
                            Objects.requireNonNull(template).readAllBytes(), variant, true)
                    .lookupClass()
                    .getDeclaredConstructor(Scheme.class, Block.class);
        }
    }

    /**
     * Until it is compiled, a kernel allocates every vector and is a hundred times slower. Running shots on it would only
     * take processors from the compiler, so this waits, and keeps the request alive with a few calls.
     */
    private static void warmUp(Kernel kernel, Layout layout) {
        Block wavefield = Arithmetic.VECTOR.zeros(layout.wavefieldLength());
        Block rates = Arithmetic.VECTOR.zeros(layout.ratesLength());
        long vectors = 2L * layout.rows / FloatBlock.S.length();
        long begun = System.nanoTime();
        for (long calls = 0; System.nanoTime() - begun < PATIENCE_NANOS; calls += BATCH) {
            Progress.checkInterrupt();
            long start = System.nanoTime();
            for (int call = 0; call < BATCH; call++) {
                int column = call % 7 == 0 ? 0 : layout.left;
                kernel.advance(wavefield, 0, column, column + 2, call % 5 == 0 ? rates : null, rates);
                kernel.advance(wavefield, 1, column, column + 2, call % 5 == 0 ? rates : null, rates);
            }
            if (System.nanoTime() - start < 2L * BATCH * vectors * COMPILED_NANOS) {
                return;
            }
            if (calls > CALLS_TO_COMPILE || calls * vectors > 4 * CALLS_TO_COMPILE) {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
    }
}
