package org.wavelens.notebook.internal;

import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** Where {@code display} sends its values: standard output, until a kernel takes over. */
public abstract class Screen {
    private static volatile Screen current = new Screen() {
        @Override
        public void show(@Nullable Object value) {
            System.out.println(value instanceof Table table ? table.printAll() : value);
        }
    };

    public static Screen current() {
        return current;
    }

    public static void use(Screen screen) {
        current = screen;
    }

    public abstract void show(@Nullable Object value);
}
