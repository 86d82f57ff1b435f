package org.wavelens.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class ExerciseTest {
    private static Exercise<Double> wavelength(double answer) {
        return Exercise.of("1", "wavelength", () -> answer)
                .mistake(0.005, "Upside down.")
                .expect(200, "Try again.");
    }

    @Test
    void theFirstFailingStepGivesTheMessage() {
        assertThat(wavelength(201)).hasToString("✓ Exercise 1 is right: wavelength is 201.");
        assertThat(wavelength(0.005)).hasToString("✗ Exercise 1: wavelength is 0.005. Upside down.");
        assertThat(wavelength(203)).hasToString("✗ Exercise 1: wavelength is 203. Try again.");
        assertThat(wavelength(Double.POSITIVE_INFINITY).passed()).isFalse();
    }

    @Test
    void aBlankFailsAndIsNeverUsed() {
        assertThat(wavelength(Double.NaN).toString()).contains("✗", "still blank");
        Exercise<Integer> length =
                Exercise.<String>of("2", "word", () -> null).show(String::strip).map("its length", String::length);
        assertThat(length.toString()).contains("✗", "word is still blank");
    }

    @Test
    void anExceptionBecomesTheMessageButAnInterruptDoesNot() {
        Exercise<List<String>> empty = Exercise.of("3", "names", List::of);
        assertThat(empty.require(names -> names.get(0).isEmpty(), "Unused.").toString())
                .contains("✗", "names could not be computed", "IndexOutOfBounds");
        assertThatThrownBy(() -> empty.map("slow", names -> {
                    throw new CancellationException();
                }))
                .isInstanceOf(CancellationException.class);
    }
}
