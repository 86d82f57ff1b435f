package org.wavelens.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class ScorecardTest {
    private static final Scorecard EMPTY = Scorecard.of("study");

    @Test
    void verdictsFollowFromValuesAndReasonsShowOnlyOnFailure() {
        Table table = EMPTY.above("a", "m", 2, 1)
                .because("hidden")
                .above("b", "m", 1, 1)
                .because("shown")
                .below("c", "m", 0.5, 1)
                .below("d", "m", 1, 1)
                .between("e", "m", 2, 1, 2)
                .between("f", "m", 0.9, 1, 2)
                .between("g", "m", 2.1, 1, 2)
                .table();
        assertThat(table.stringColumn("verdict").asList())
                .map("reproduced"::equals)
                .containsExactly(true, false, true, false, true, false, false);
        assertThat(table.stringColumn("note").asList()).containsExactly("", "shown", "", "", "", "", "");
        assertThat(table.stringColumn("criterion").asList()).containsSubsequence("> 1", "< 1", "1 to 2");
        assertThat(EMPTY.table().rowCount()).isZero();
    }

    @Test
    void refusesWhatHasNoVerdict() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> EMPTY.above("a", "m", Double.NaN, 1))
                .withMessageContaining("'a' (m) is NaN");
        assertThatIllegalArgumentException().isThrownBy(() -> EMPTY.below("a", "m", 1, Double.NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> EMPTY.between("a", "m", 1, 2, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> EMPTY.because("no claim yet"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> EMPTY.above("a", "m", 1, 0).below("a", "m", 1, 2));
    }
}
