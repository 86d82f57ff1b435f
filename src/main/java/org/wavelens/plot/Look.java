package org.wavelens.plot;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the user asked of a figure; null leaves the choice to its content. Changed only while it is a fresh copy. */
final class Look {
    enum Sharing {
        NONE,
        ALL,
        ROW,
        COLUMN
    }

    // These belong to one figure.
    String title = "";
    /** The names of the models shown, which no title replaces. */
    List<String> subjects = List.of();

    List<String> rowLabels = List.of();
    List<String> columnLabels = List.of();
    Sharing sharing = Sharing.NONE;
    int width;
    int height;
    double resolution = 1;

    // These pass from a grid to its panels.
    @Nullable
    String xLabel;

    @Nullable
    String yLabel;

    @Nullable
    String unit;

    @Nullable
    Span xLimits;

    @Nullable
    Span yLimits;

    @Nullable
    Span range;

    @Nullable
    Double clip;

    @Nullable
    Boolean symmetric;

    @Nullable
    ColorMap colors;

    @Nullable
    Boolean legend;

    boolean logX;
    boolean logY;
    boolean logColors;
    List<Marks> marks = List.of();

    // These are set by the layout, for panels that share a scale.
    @Nullable
    ColorScale sharedColors;

    @Nullable
    Span sharedValues;

    Look with(Consumer<Look> change) {
        Look copy = inside(new Look());
        change.accept(copy);
        return copy;
    }

    /** This look for a panel of a grid, where the grid's settings win because they were made later. */
    Look inside(Look grid) {
        Look look = new Look();
        look.title = title;
        look.subjects = subjects;
        look.rowLabels = rowLabels;
        look.columnLabels = columnLabels;
        look.sharing = sharing;
        look.width = width;
        look.height = height;
        look.resolution = resolution;
        look.xLabel = first(grid.xLabel, xLabel);
        look.yLabel = first(grid.yLabel, yLabel);
        look.unit = first(grid.unit, unit);
        look.xLimits = first(grid.xLimits, xLimits);
        look.yLimits = first(grid.yLimits, yLimits);
        look.range = grid.range != null || grid.clip != null ? grid.range : range;
        look.clip = first(grid.clip, clip);
        look.symmetric = first(grid.symmetric, symmetric);
        look.colors = first(grid.colors, colors);
        look.legend = first(grid.legend, legend);
        look.logX = logX || grid.logX;
        look.logY = logY || grid.logY;
        look.logColors = logColors || grid.logColors;
        look.marks = Stream.concat(marks.stream(), grid.marks.stream()).toList();
        look.sharedColors = first(grid.sharedColors, sharedColors);
        look.sharedValues = first(grid.sharedValues, sharedValues);
        return look;
    }

    /** The title, followed by the names of the models that it does not mention; "A" stands for "A, smooth" too. */
    String heading() {
        String names = subjects.stream()
                .filter(name -> !title.contains(name))
                .filter(name -> subjects.stream().noneMatch(other -> name.startsWith(other + ",")))
                .collect(Collectors.joining("; "));
        return title.isEmpty() || names.isEmpty() ? title + names : title + " — " + names;
    }

    private static <T> @Nullable T first(@Nullable T preferred, @Nullable T otherwise) {
        return preferred != null ? preferred : otherwise;
    }
}
