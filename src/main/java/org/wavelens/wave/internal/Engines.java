package org.wavelens.wave.internal;

import org.wavelens.model.Model;
import org.wavelens.wave.internal.frequency.FrequencyEngine;
import org.wavelens.wave.internal.time.TimeEngine;

/** Picks the engine for a simulation. */
public final class Engines {
    private Engines() {}

    public static Engine create(Settings settings, Model model) {
        if (settings.isTime()) {
            return new TimeEngine(settings, model);
        }

        // The direct solver serves everything else.

        return new FrequencyEngine(settings, model);
    }
}
