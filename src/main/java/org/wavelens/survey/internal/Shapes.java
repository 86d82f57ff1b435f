package org.wavelens.survey.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wavelens.internal.Require;
import org.wavelens.survey.Data;
import org.wavelens.survey.Survey;

/** Whether two sets of data can be compared value by value. Positions do not count. */
public final class Shapes {
    private Shapes() {}

    public static void requireSame(Data a, Data b) {
        Require.that(
                sameSampling(a, b) && sameTraces(a.survey(), b.survey()),
                "The two sets of data differ in shape: %s, and %s; resample or select first",
                a,
                b);
    }

    private static boolean sameSampling(Data a, Data b) {
        if (a.isTime() != b.isTime()) {
            return false;
        }
        return a.isTime()
                ? a.samples() == b.samples() && Math.abs(a.dt() - b.dt()) <= 1e-9 * a.dt()
                : Arrays.equals(a.frequencies(), b.frequencies());
    }

    private static boolean sameTraces(Survey a, Survey b) {
        return a.components().equals(b.components())
                && a.size() == b.size()
                && IntStream.range(0, a.size()).allMatch(shot -> a.traces(shot) == b.traces(shot));
    }
}
