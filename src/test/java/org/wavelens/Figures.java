package org.wavelens;

import static org.assertj.core.api.Assertions.assertThat;

/** Checks a measured figure against its bound, and prints it for the verification page when asked to. */
public final class Figures {
    private Figures() {}

    public static void below(String what, double value, double bound) {
        if (Boolean.getBoolean("wavelens.figures")) {
            System.out.println(String.format("%-70s %.3g (bound %.3g)", what, value, bound));
        }
        assertThat(value).as(what).isLessThan(bound);
    }
}
