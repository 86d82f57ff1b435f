package org.wavelens.notebook;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Require;
import org.wavelens.notebook.internal.Screen;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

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

    /** What it takes to repeat a run, as a table for a notebook's last cell: versions, seed, scale and data set. */
    public static Table provenance(long seed, Scale scale, String dataSet) {
        Require.that(!dataSet.isBlank(), "Name the data set, for example \"synthetic\" or marmousi.name()");
        String version = Notebook.class.getPackage().getImplementationVersion();
        return Table.create(
                "Provenance",
                StringColumn.create("Wavelens", Objects.requireNonNullElse(version, "unreleased")),
                StringColumn.create("Java", Runtime.version().toString()),
                StringColumn.create("system", System.getProperty("os.name") + " " + System.getProperty("os.arch")),
                StringColumn.create("seed", Long.toString(seed)),
                StringColumn.create("scale", scale.toString()),
                StringColumn.create("data set", dataSet));
    }
}
