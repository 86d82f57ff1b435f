package org.wavelens.wave.internal.time;

import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Loads a copy of {@link VectorKernel} for each {@link Shape}. */
final class VectorKernels {
    /** Enough calls for the profiler to see every branch, so that none later throws the compiled code away. */
    private static final int WARM_UP_CALLS = 1200;

    private static final Map<Shape, Constructor<?>> COPIES = new HashMap<>();

    private VectorKernels() {}

    static synchronized Kernel create(Layout layout, Block material, Absorber absorber) {
        try {
            Constructor<?> known = COPIES.get(layout.shape);
            Constructor<?> copy = known == null ? load(layout.shape) : known;
            Kernel kernel = (Kernel) copy.newInstance(layout, material, absorber);
            if (known == null) {
                warmUp(kernel, layout);
                COPIES.put(layout.shape, copy);
            }
            return kernel;
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException("The vector kernel could not be loaded; precision(DOUBLE) does without it", e);
        }
    }

    /** The shape that a copy was loaded for. */
    static Shape shape(MethodHandles.Lookup copy) {
        try {
            return MethodHandles.classData(copy, ConstantDescs.DEFAULT_NAME, Shape.class);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Constructor<?> load(Shape shape) throws IOException, ReflectiveOperationException {
        try (InputStream template = VectorKernels.class.getResourceAsStream("VectorKernel.class")) {
            return MethodHandles.lookup()
                    .defineHiddenClassWithClassData(Objects.requireNonNull(template).readAllBytes(), shape, true)
                    .lookupClass()
                    .getDeclaredConstructor(Layout.class, Block.class, Absorber.class);
        }
    }

    private static void warmUp(Kernel kernel, Layout layout) {
        Block wavefield = Arithmetic.VECTOR.zeros(layout.wavefieldLength());
        Block rates = Arithmetic.VECTOR.zeros(layout.ratesLength());
        for (int call = 0; call < WARM_UP_CALLS; call++) {
            int column = call % 7 == 0 ? 0 : layout.left;
            kernel.velocities(wavefield, column, call % 5 == 0 ? rates : null);
            kernel.stresses(wavefield, column, call % 5 == 0 ? rates : null);
        }
    }
}
