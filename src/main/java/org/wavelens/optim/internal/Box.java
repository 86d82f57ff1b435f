package org.wavelens.optim.internal;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A lower and an upper bound on each variable. Equal bounds hold it fixed. */
public final class Box {
    private final double[] lower;
    private final double[] upper;

    public Box(double[] lower, double[] upper) {
        this.lower = lower;
        this.upper = upper;
    }

    public double[] project(double[] x) {
        double[] inside = new double[x.length];
        Arrays.setAll(inside, i -> Math.max(lower[i], Math.min(upper[i], x[i])));
        return inside;
    }

    /** Whether variable i, at this value, cannot move in the direction of a sign. */
    public boolean blocks(int i, double value, double direction) {
        return lower[i] == upper[i] || (direction < 0 && value <= lower[i]) || (direction > 0 && value >= upper[i]);
    }

    public UnaryOperator<double[]> freeDirections(Point point) {
        int[] blocked = IntStream.range(0, lower.length)
                .filter(i -> blocks(i, point.x[i], -point.gradient[i]))
                .toArray();
        return direction -> {
            double[] free = direction.clone();
            for (int i : blocked) {
                free[i] = 0;
            }
            return free;
        };
    }
}
