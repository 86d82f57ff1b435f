package org.wavelens.optim.internal;

import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Progress;
import org.wavelens.internal.Warnings;

/**
 * Looks along the projected path P(x + α d) for a point that meets the strong Wolfe conditions. Every test compares
 * like with like, so the function's scale does not matter.
 */
final class LineSearch {
    private static final double SUFFICIENT_DECREASE = 1e-4;
    private static final int MAX_EVALUATIONS = 8;
    private static final int MAX_INVALID = 30;
    private static final double ROUNDING = 0x1p-52;

    /** The function along the path. An invalid trial has an infinite value. */
    private record Sample(double length, double value, double slope) {}

    private final Landscape landscape;
    private final Point start;
    private final double[] direction;

    LineSearch(Landscape landscape, Point start, double[] direction) {
        this.landscape = landscape;
        this.start = start;
        this.direction = direction;
    }

    /** A Wolfe point; failing that, the lowest point with enough decrease; failing that, null. */
    @Nullable
    Point search(double first, double longest, double slopeTolerance) {
        Sample low = new Sample(0, start.value, Vectors.dot(start.gradient, direction));
        Sample high = null;
        Point best = null;
        double length = Math.min(first, longest);
        int evaluations = 0;
        int invalid = 0;
        while (evaluations < MAX_EVALUATIONS && invalid < MAX_INVALID && length > 0) {
            Point trial = attempt(landscape, Vectors.plus(start.x, length, direction), invalid == MAX_INVALID - 1);
            if (trial == null) {
                if (best != null) {
                    return best;
                }
                invalid++;
                high = new Sample(length, Double.POSITIVE_INFINITY, Double.NaN);
                length /= 2;
                continue;
            }
            evaluations++;
            double[] step = Vectors.minus(trial.x, start.x);
            double promised = Vectors.dot(start.gradient, step);
            Sample sample = new Sample(length, trial.value, Vectors.dot(trial.gradient, step) / length);
            if (trial.value >= low.value || trial.value > start.value + SUFFICIENT_DECREASE * promised) {
                if (Math.abs(promised) <= ROUNDING * Math.abs(start.value)) {
                    return best;
                }
                high = sample;
            } else {
                boolean flat = Math.abs(sample.slope * length) <= -slopeTolerance * promised;
                boolean walled = length >= longest || (high != null && Double.isInfinite(high.value));
                if (flat || (walled && sample.slope < 0)) {
                    return trial;
                }
                best = trial;
                if (high == null && sample.slope < 0) {
                    length = Math.min(longest, extrapolate(low, sample));
                    low = sample;
                    continue;
                }
                high = sample.slope * (low.length - length) < 0 ? low : high;
                low = sample;
            }
            if (high == null) {
                return best;
            }
            length = interpolate(low, high);
        }
        return best;
    }

    /** The function at the projection of x, or null where it is invalid or not finite. */
    static @Nullable Point attempt(Landscape landscape, double[] x, boolean lastChance) {
        Progress.checkInterrupt();
        try {
            Point point = landscape.evaluate(landscape.project(x));
            return point.isFinite() ? point : null;
        } catch (IllegalArgumentException | ArithmeticException invalid) {
            if (lastChance) {
                Warnings.warn("Even the shortest step is not valid: " + invalid.getMessage());
            }
            return null;
        }
    }

    private static double extrapolate(Sample before, Sample last) {
        double rise = last.slope - before.slope;
        double root = rise > 0 ? last.length - last.slope * (last.length - before.length) / rise : 4 * last.length;
        return Math.max(1.2 * last.length, Math.min(10 * last.length, root));
    }

    /** The minimum of the cubic through both samples, kept away from their ends. */
    private static double interpolate(Sample low, Sample high) {
        double width = high.length - low.length;
        double a = low.slope * width;
        double b = high.slope * width;
        double rise = high.value - low.value;
        double theta = a + b - 3 * rise;
        double root = Math.sqrt(theta * theta - a * b);
        double share = 1 - (b + root - theta) / (b - a + 2 * root);
        if (!(share > 0 && share < 1)) {
            share = -a / (2 * (rise - a));
        }
        share = Double.isFinite(share) ? Math.max(low.length == 0 ? 0.01 : 0.1, Math.min(0.9, share)) : 0.5;
        return low.length + share * width;
    }
}
