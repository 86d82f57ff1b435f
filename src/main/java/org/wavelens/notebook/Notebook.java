package org.wavelens.notebook;

import org.jspecify.annotations.Nullable;
import org.wavelens.notebook.internal.Screen;

/** Functions that every notebook and script can call without an import. */
public final class Notebook {
    private Notebook() {}

    /**
     * Shows a value in the middle of a cell, as the picture or table that it would be as the cell's last expression.
     * Outside a notebook it prints the value as text.
     */
    public static void display(@Nullable Object value) {
        Screen.current().show(value);
    }
}
