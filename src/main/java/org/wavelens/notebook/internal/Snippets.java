package org.wavelens.notebook.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Completeness;

/**
 * Cuts source text at the line ends where a statement is over. As at the jshell prompt a semicolon may be left out
 * there, but unlike at the prompt a line that begins with a dot, an operator or {@code else} continues the one before.
 */
public final class Snippets {
    private static final Pattern CONTINUATION = Pattern.compile(
            "[.,*/%?:=<>&|^)\\[{]|!=|\\+(?!\\+)|-(?!-)|(else|catch|finally|instanceof|throws|extends|implements)\\b");

    /** Whole lines that hold one or more statements; the first line of the text is 1. */
    public record Block(int line, String source) {}

    private Snippets() {}

    /** The last block is incomplete if the text is. */
    public static List<Block> split(SourceCodeAnalysis analysis, String text) {
        List<String> lines = text.lines().toList();
        List<Block> blocks = new ArrayList<>();
        int start = 0;
        for (int end = 1; end <= lines.size(); end++) {
            if (end - 1 == start && isFiller(lines.get(start))) {
                start = end;
                continue;
            }
            String source = String.join("\n", lines.subList(start, end));
            if (end == lines.size() || (!continues(lines, end) && isComplete(analysis, source))) {
                blocks.add(new Block(start + 1, source));
                start = end;
            }
        }
        return blocks;
    }

    private static boolean isFiller(String line) {
        return line.isBlank() || line.strip().startsWith("//");
    }

    private static boolean continues(List<String> lines, int from) {
        for (String line : lines.subList(from, lines.size())) {
            if (!isFiller(line)) {
                String code = line.strip();
                return !code.startsWith("/*") && CONTINUATION.matcher(code).lookingAt();
            }
        }
        return false;
    }

    private static boolean isComplete(SourceCodeAnalysis analysis, String source) {
        var info = analysis.analyzeCompletion(source);
        while (info.completeness().isComplete()) {
            // UNKNOWN is a syntax error, or a text block that has not ended yet.
            if (info.completeness() == Completeness.UNKNOWN) {
                return false;
            }
            info = analysis.analyzeCompletion(info.remaining());
        }
        return info.completeness() == Completeness.EMPTY;
    }
}
