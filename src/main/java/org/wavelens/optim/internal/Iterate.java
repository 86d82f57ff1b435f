package org.wavelens.optim.internal;

import java.util.List;

/** The whole state of a descent: where it is, and what its method remembers. A fresh start remembers nothing. */
public record Iterate(Point point, List<double[]> memory) {
    public static Iterate startingAt(Point point) {
        return new Iterate(point, List.of());
    }
}
