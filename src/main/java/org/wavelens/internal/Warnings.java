package org.wavelens.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Advice about input that is legal but probably not meant. It goes to standard error unless redirected. */
public final class Warnings {
    private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(2);
    private static final Map<Object, Long> LAST_RAISED = new HashMap<>();
    private static Consumer<String> sink = message -> System.err.println("Warning: " + message);

    private Warnings() {}

    public static void warn(String message) {
        warn(message, message);
    }

    /** Warns, unless the same topic came up moments ago, as it does in every pass of a loop. */
    public static synchronized void warn(Object topic, String message) {
        long now = System.nanoTime();
        LAST_RAISED.values().removeIf(raised -> now - raised > QUIET_NANOS);
        if (LAST_RAISED.put(topic, now) == null) {
            sink.accept(message);
        }
    }

    /** Lets every topic be raised again, as at the start of a notebook cell. */
    public static synchronized void reset() {
        LAST_RAISED.clear();
    }

    /** Sends warnings elsewhere, and returns where they went before. */
    public static synchronized Consumer<String> redirect(Consumer<String> destination) {
        Consumer<String> previous = sink;
        sink = destination;
        reset();
        return previous;
    }
}
