package org.wavelens.notebook.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.wavelens.model.Parameter;

class ScriptTest {
    private static final List<Object> SHOWN = new ArrayList<>();
    private static Screen terminal;
    private static Script script;

    @BeforeAll
    static void open() {
        terminal = Screen.current();
        Screen.use(new Screen() {
            @Override
            public void show(@Nullable Object value) {
                SHOWN.add(value);
            }
        });
        script = new Script();
    }

    @AfterAll
    static void close() {
        script.close();
        Screen.use(terminal);
    }

    @BeforeEach
    void forget() {
        SHOWN.clear();
    }

    @Test
    void statementsMayDropTheirSemicolonOrSpanLines() {
        script.run("job.jsh", """
                display(VP)
                display(FORCE_Z); display(DOUBLE)
                var sum = 1
                        // Still the same statement.
                        + 2
                var word = "ab"
                        .toUpperCase();
                /* A comment; with
                   two lines. */
                if (sum == 0) display("no");
                else display(sum + word);
                display(\"""
                    a;
                    b\""")
                /exit
                display("never")
                """);
        assertThat(SHOWN)
                .map(v -> v instanceof Enum<?> e ? e.name() : v)
                .containsExactly(Parameter.VP, "FORCE_Z", "DOUBLE", "3AB", "a;\nb");
    }

    @Test
    void aCompileErrorStopsTheScriptAndNamesItsLine() {
        assertThatThrownBy(() -> script.run("job.jsh", "display(1);\n\nvar n = List.of(1)\n  .sise();\ndisplay(2);"))
                .hasMessageStartingWith("job.jsh:4: cannot find symbol")
                .hasMessageEndingWith("4 |   .sise();");
        assertThat(SHOWN).containsExactly(1);
    }

    @Test
    void aRefusalShowsItsMessageAndTheCallThatWasRefused() {
        assertThatThrownBy(() -> script.run("job.jsh", "display(1);\nGrid.of(-5, 10, 10.0);\ndisplay(2);"))
                .hasMessageStartingWith("job.jsh:2: IllegalArgumentException: ")
                .hasMessageContaining("-5")
                .hasMessageContaining("at org.wavelens.model.Grid.of(")
                .satisfies(failure -> assertThat(failure.getMessage().lines()).hasSize(3));
        assertThat(SHOWN).containsExactly(1);
    }

    @Test
    void whatJShellWouldPassOverIsAnError() {
        assertThatThrownBy(() -> script.run("job.jsh", "Modle m;\ndisplay(1);"))
                .hasMessageStartingWith("job.jsh:1: ")
                .hasMessageContaining("class Modle");
        assertThatThrownBy(() -> script.run("job.jsh", "int unused() { return missing; }"))
                .hasMessageContaining("variable missing");
        assertThatThrownBy(() -> script.run("job.jsh", "\nfor (int i = 0; i < 2; i++) {\n display(i);"))
                .hasMessageStartingWith("job.jsh:2: the statement that starts here never ends");
        assertThat(SHOWN).isEmpty();
    }

    @Test
    void aMethodMayUseOneDeclaredFurtherDown() {
        script.run("job.jsh", "int first() { return second(); }\nint second() { return 7; }\ndisplay(first());");
        assertThat(SHOWN).containsExactly(7);
    }
}
