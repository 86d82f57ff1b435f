package org.wavelens.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class ScaleTest {
    @Test
    void isNamedByTheEnvironmentAndPicksItsValue() {
        assertThat(Scale.named(null).pick(1, 2, 3)).isEqualTo(2);
        assertThat(Scale.named("smoke").pick(0.5, 2, 3)).isEqualTo(0.5);
        assertThat(Scale.named("Paper").pick("a", "b", "c")).isEqualTo("c");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Scale.named("fast"))
                .withMessageContaining("'fast'");
    }

    @Test
    void onlyPaperScaleResumes() {
        assertThat(Scale.PAPER.checkpoint("a")).isEqualTo(Scale.PAPER.checkpoint("a"));
        assertThat(Scale.QUICK.checkpoint("a")).doesNotExist().isNotEqualTo(Scale.QUICK.checkpoint("a"));
        assertThatIllegalArgumentException().isThrownBy(() -> Scale.PAPER.checkpoint("runs/a"));
    }

    @Test
    void provenanceNamesTheRun() {
        Table table = Notebook.provenance(7, Scale.SMOKE, "synthetic");
        assertThat(table.getString(0, "seed")).isEqualTo("7");
        assertThat(table.getString(0, "scale")).isEqualTo("smoke");
        assertThat(table.getString(0, "data set")).isEqualTo("synthetic");
    }
}
