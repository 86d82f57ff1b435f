package org.wavelens.notebook.internal;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import jdk.jshell.EvalException;

/** Describes an exception from a cell or a script: the message first, then only the frames that help. */
public final class Failures {
    private static final int MAX_FRAMES = 6;
    private static final int MAX_CAUSES = 4;
    /** How the library refuses bad input. Where inside it noticed is of no use to the caller. */
    private static final Set<String> REFUSALS = Set.of(
            IllegalArgumentException.class.getName(),
            IllegalStateException.class.getName(),
            UnsupportedOperationException.class.getName(),
            UncheckedIOException.class.getName());

    private Failures() {}

    public static List<String> describe(Throwable failure) {
        List<String> lines = new ArrayList<>();
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
            lines.add((depth == 0 ? "" : "Caused by ") + headline(cause));
            lines.addAll(frames(cause));
        }
        return lines;
    }

    private static String headline(Throwable failure) {
        String type = typeOf(failure).replaceFirst(".*[.$]", "");
        String message = failure.getMessage();
        // JJava turns a missing message into the word.
        return message == null || message.equals("null") ? type : type + ": " + message;
    }

    private static String typeOf(Throwable failure) {
        return failure instanceof EvalException wrapped
                ? wrapped.getExceptionClassName()
                : failure.getClass().getName();
    }

    private static List<String> frames(Throwable failure) {
        List<String> frames = new ArrayList<>();
        for (StackTraceElement frame : failure.getStackTrace()) {
            // The frame of the statement itself, under its own name or as JShell renames it.
            if (frame.getMethodName().equals("do_it$") || frame.getMethodName().isEmpty()) {
                break;
            }
            if (frame.getClassName().startsWith("org.wavelens.") && REFUSALS.contains(typeOf(failure))) {
                // Keep only the outermost call into the library.
                frames.clear();
            }
            frames.add(describe(frame));
        }
        if (frames.size() <= MAX_FRAMES) {
            return frames;
        }
        List<String> shown = new ArrayList<>(frames.subList(0, MAX_FRAMES));
        shown.add("    and " + (frames.size() - MAX_FRAMES) + " more");
        return shown;
    }

    private static String describe(StackTraceElement frame) {
        String file = frame.getFileName();
        if (file != null && file.endsWith(".java") && !frame.getClassName().startsWith("REPL.")) {
            return "    at %s.%s(%s:%d)"
                    .formatted(frame.getClassName(), frame.getMethodName(), file, frame.getLineNumber());
        }
        return "    at " + frame.getMethodName();
    }
}
