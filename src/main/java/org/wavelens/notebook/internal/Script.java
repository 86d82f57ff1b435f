package org.wavelens.notebook.internal;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import org.jspecify.annotations.Nullable;

/** A JShell session with the notebook's imports that runs on the calling thread and stops at the first failure. */
public final class Script implements AutoCloseable {
    /** A compile error or an exception. The message starts with the file and the line. */
    public static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Failure(String message) {
            super(message);
        }
    }

    private final Engine engine = new Engine();
    private final JShell shell = JShell.builder()
            .executionEngine(engine, Map.of())
            .compilerOptions("-proc:none")
            .build();

    public Script() {
        Imports.addTo(shell);
    }

    /**
     * Runs source text up to its end or a line {@code /exit}. Declarations stay for later calls.
     *
     * @param name what error messages call the text
     */
    public void run(String name, String text) {
        String code = text.replaceFirst("\\A\uFEFF", "").replaceFirst("(?ms)^/exit\\s*$.*", "");
        var analysis = shell.sourceCodeAnalysis();
        Map<Snippet, Place> places = new HashMap<>();
        for (Snippets.Block block : Snippets.split(analysis, code)) {
            String rest = block.source();
            for (var info = analysis.analyzeCompletion(rest);
                    info.completeness() != Completeness.EMPTY;
                    info = analysis.analyzeCompletion(rest)) {
                var place = new Place(name, block, block.source().length() - rest.length());
                if (!info.completeness().isComplete()) {
                    throw place.failure("the statement that starts here never ends");
                }
                evaluate(info.source(), place, places);
                rest = info.remaining();
            }
        }
        // A method may mention what is declared further down, but by now everything has been.
        for (Snippet snippet : shell.snippets().toList()) {
            Place place = places.get(snippet);
            if (place != null && isUnresolved(snippet)) {
                throw place.failure(unresolved((DeclarationSnippet) snippet));
            }
        }
    }

    private void evaluate(String source, Place place, Map<Snippet, Place> places) {
        for (SnippetEvent event : shell.eval(source)) {
            Snippet snippet = event.snippet();
            if (event.causeSnippet() == null) {
                places.put(snippet, place);
            }
            if (event.status() == Snippet.Status.REJECTED) {
                throw compileError(snippet, places.getOrDefault(snippet, place));
            }
            if (event.exception() instanceof UnresolvedReferenceException reference) {
                throw place.failure(unresolved(reference.getSnippet()));
            }
            if (event.exception() != null) {
                Throwable thrown = engine.thrown != null ? engine.thrown : event.exception();
                throw place.failure(String.join("\n", Failures.describe(thrown)));
            }
            if (snippet.kind() == Snippet.Kind.VAR && isUnresolved(snippet)) {
                throw place.failure(unresolved((DeclarationSnippet) snippet));
            }
        }
    }

    private Failure compileError(Snippet snippet, Place place) {
        List<Diag> errors = shell.diagnostics(snippet).filter(Diag::isError).toList();
        if (errors.isEmpty()) {
            return place.failure("this does not compile");
        }
        Diag first = errors.get(0);
        String message = first.getMessage(Locale.ENGLISH).replaceAll("\\n\\s*location: class\\s*$", "");
        return place.plus((int) Math.max(0, first.getPosition())).failure(message);
    }

    private boolean isUnresolved(Snippet snippet) {
        Snippet.Status status = shell.status(snippet);
        return status == Snippet.Status.RECOVERABLE_DEFINED || status == Snippet.Status.RECOVERABLE_NOT_DEFINED;
    }

    private String unresolved(DeclarationSnippet snippet) {
        String missing = shell.unresolvedDependencies(snippet).collect(Collectors.joining(", "));
        if (missing.isEmpty()) {
            missing = shell.diagnostics(snippet)
                    .map(diagnostic -> diagnostic.getMessage(Locale.ENGLISH))
                    .collect(Collectors.joining("\n"));
            return snippet.name() + " does not compile: " + missing;
        }
        return snippet.name() + " uses " + missing + ", which is not declared";
    }

    @Override
    public void close() {
        shell.close();
    }

    private record Place(String file, Snippets.Block block, int offset) {
        Place plus(int characters) {
            return new Place(file, block, offset + characters);
        }

        Failure failure(String message) {
            String source = block.source();
            int at = Math.min(offset, source.length() - 1);
            while (at < source.length() - 1 && Character.isWhitespace(source.charAt(at))) {
                at++;
            }
            int index = (int) source.chars().limit(at).filter(c -> c == '\n').count();
            int line = block.line() + index;
            String code = source.split("\n", -1)[index];
            return new Failure(file + ":" + line + ": " + message + "\n" + line + " | " + code);
        }
    }

    /** Keeps the real exception, and never turns a value into text, which is slow for a large array. */
    private static final class Engine extends DirectExecutionControl implements ExecutionControlProvider {
        private @Nullable Throwable thrown;

        @Override
        protected String invoke(Method method) throws Exception {
            thrown = null;
            try {
                method.invoke(null);
                return "";
            } catch (InvocationTargetException e) {
                thrown = e.getCause();
                throw e;
            }
        }

        @Override
        public String name() {
            return "wavelens";
        }

        @Override
        public ExecutionControl generate(ExecutionEnv env, Map<String, String> parameters) {
            return this;
        }
    }
}
