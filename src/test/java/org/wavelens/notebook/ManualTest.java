package org.wavelens.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wavelens.notebook.internal.Script;

/** The README and every page of the manual: their Java runs, and their links lead somewhere. */
class ManualTest {
    private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#\\s]+)");

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("README.md")),
                            docs.filter(path -> path.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void codeRuns(Path page) throws IOException {
        // Prose becomes blank lines, so that an error names the page's own line.
        StringBuilder code = new StringBuilder();
        boolean inside = false;
        for (String line : Files.readAllLines(page)) {
            boolean fence = line.startsWith("```");
            code.append(inside && !fence ? line : "").append('\n');
            inside = fence ? line.equals("```java") : inside;
        }
        if (!code.toString().isBlank()) {
            try (Script script = new Script()) {
                assertThatCode(() -> script.run(page.toString(), code.toString()))
                        .doesNotThrowAnyException();
            }
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadToFiles(Path page) throws IOException {
        for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
            assertThat(page.resolveSibling(link.group(1))).exists();
        }
    }
}
