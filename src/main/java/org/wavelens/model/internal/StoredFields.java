package org.wavelens.model.internal;

import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.wavelens.model.Field;
import org.wavelens.model.Parameter;
import org.wavelens.model.Parameterization;
import org.wavelens.model.Perturbation;

/** Lets an inversion see a changed model's fields before any check that they are physical, without that being public. */
public final class StoredFields {
    private static volatile @Nullable BiFunction<Parameterization, Perturbation, Map<Parameter, Field>> shift;

    private StoredFields() {}

    /** Called once, when {@link Parameterization} is loaded. */
    public static void register(BiFunction<Parameterization, Perturbation, Map<Parameter, Field>> function) {
        shift = function;
    }

    public static Map<Parameter, Field> after(Parameterization parameterization, Perturbation change) {
        return Objects.requireNonNull(shift).apply(parameterization, change);
    }
}
