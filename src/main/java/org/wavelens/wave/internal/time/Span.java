package org.wavelens.wave.internal.time;

/** The columns from {@code from} up to, but not including, {@code to}. */
record Span(int from, int to) {
    int width() {
        return to - from;
    }
}
