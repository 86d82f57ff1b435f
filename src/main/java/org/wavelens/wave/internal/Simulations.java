package org.wavelens.wave.internal;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wavelens.wave.Simulation;

/** Lets the library's other packages see inside a {@link Simulation} without that being public. */
public final class Simulations {
    /** What a simulation holds. */
    public record Contents(Settings settings, Runner runner) {}

    private static volatile @Nullable Function<Simulation, Contents> opener;

    private Simulations() {}

    /** Called once, when {@link Simulation} is loaded. */
    public static void register(Function<Simulation, Contents> function) {
        opener = function;
    }

    public static Contents open(Simulation simulation) {
        return Objects.requireNonNull(opener).apply(simulation);
    }

    public static Settings settings(Simulation simulation) {
        return open(simulation).settings();
    }
}
