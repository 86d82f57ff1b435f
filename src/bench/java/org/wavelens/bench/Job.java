package org.wavelens.bench;

import java.util.Map;
import java.util.function.Supplier;

/** Work that is ready to be timed. */
interface Job {
    /** What a run made. Its values are copied out only on request, after the clock has stopped. */
    record Outcome(Supplier<double[]> values, Map<String, Number> facts) {
        Outcome(Supplier<double[]> values) {
            this(values, Map.of());
        }
    }

    Outcome run();
}
