package org.wavelens.wave.internal.time;

import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Loads a copy of {@link VectorKernel} for each {@link Shape}. */
final class VectorKernels {
    /** Enough calls for the profiler to see every branch, so that none later throws the compiled code away. */
    private static final int WARM_UP_CALLS = 1200;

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
            throw new IllegalStateException("The vector kernel could not be loaded; precision(DOUBLE) does without it", e);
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
                    .defineHiddenClassWithClassData(Objects.requireNonNull(template).readAllBytes(), variant, true)
                    .lookupClass()
                    .getDeclaredConstructor(Scheme.class, Block.class);
        }
    }

    private static void warmUp(Kernel kernel, Layout layout) {
        Block wavefield = Arithmetic.VECTOR.zeros(layout.wavefieldLength());
        Block rates = Arithmetic.VECTOR.zeros(layout.ratesLength());
        for (int call = 0; call < WARM_UP_CALLS; call++) {
            int column = call % 7 == 0 ? 0 : layout.left;
            kernel.velocities(wavefield, column, call % 5 == 0 ? rates : null, rates);
            kernel.stresses(wavefield, column, call % 5 == 0 ? rates : null, rates);
        }
    }
}
