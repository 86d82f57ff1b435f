package org.wavelens.wave.internal;

import org.wavelens.model.Model;

/** Picks the engine for a simulation. */
public final class Engines {
    private Engines() {}

    public static Engine create(Settings settings, Model model) {
        if (settings.isTime()) {
            throw new UnsupportedOperationException("There is no time-domain engine");
        }

        // The direct solver serves everything else.

        throw new UnsupportedOperationException("There is no frequency-domain engine");
    }
}
