package org.wavelens.internal;

import java.math.BigDecimal;
import java.math.MathContext;

/** One-line guards, and the number format that messages share. */
public final class Require {
    private Require() {}

    /** Throws {@link IllegalArgumentException} unless the condition holds. Every placeholder is {@code %s}. */
    public static void that(boolean condition, String message, Object... values) {
        if (!condition) {
            throw new IllegalArgumentException(text(message, values));
        }
    }

    public static double positive(double value, String name) {
        that(value > 0 && Double.isFinite(value), "%s must be positive and finite, but is %s", name, value);
        return value;
    }

    public static int positive(int value, String name) {
        that(value > 0, "%s must be at least 1, but is %s", name, value);
        return value;
    }

    public static double notNegative(double value, String name) {
        that(value >= 0 && Double.isFinite(value), "%s must be finite and not negative, but is %s", name, value);
        return value;
    }

    public static double finite(double value, String name) {
        that(Double.isFinite(value), "%s must be finite, but is %s", name, value);
        return value;
    }

    public static int index(int index, int count, String name) {
        that(index >= 0 && index < count, "There is no %s %s: they count from 0 to %s", name, index, count - 1);
        return index;
    }

    /** Fills each {@code %s}; floating-point values get six significant digits in any locale. */
    public static String text(String message, Object... values) {
        Object[] shown = values.clone();
        for (int i = 0; i < shown.length; i++) {
            if (shown[i] instanceof Double number) {
                shown[i] = number(number, 6);
            }
        }
        return message.formatted(shown);
    }

    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
        double size = Math.abs(value);
        return size == 0 || (size >= 1e-5 && size < 1e9) ? rounded.toPlainString() : rounded.toString();
    }

    public static String bytes(double count) {
        return count >= 1e9 ? number(count / 1e9, 3) + " GB" : number(count / 1e6, 3) + " MB";
    }
}
