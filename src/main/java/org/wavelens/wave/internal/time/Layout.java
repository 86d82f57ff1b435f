package org.wavelens.wave.internal.time;

import org.wavelens.model.Grid;
import org.wavelens.model.Physics;

/**
 * The padded grid and where its values lie in a {@link Block}. Around the user's nodes come a plain buffer, which holds
 * the tails of interpolated points, and then the PML.
 */
final class Layout {
    /** Rows come in multiples of the widest vector. */
    static final int LANES = 16;

    /** Columns are updated up to this many at a time. A power of two. */
    static final int CHUNK = 32;

    private static final int BUFFER = 4;
    private static final int DEFAULT_PML = 16;
    /** Columns of zeros beyond each side, for the widest difference. */
    private static final int HALO = 4;

    final Grid grid;
    final Shape shape;
    final boolean freeSurface;
    final int buffer;
    final int pml;
    /** The column and row of the user's node (0, 0). */
    final int left;

    final int top;
    final int columns;
    final int rows;
    /** The window holds the points whose material depends on the user's nodes, and more rows to fill whole vectors. */
    final int windowColumn;

    final int windowRow;
    final int windowColumns;
    final int windowRows;
    private final int stride;
    private final int entries;
    private final int columnLength;

    Layout(Grid grid, Physics physics, int order, int boundaryWidth, boolean freeSurface) {
        this.grid = grid;
        this.freeSurface = freeSurface;
        // A VTI medium needs room to turn elliptic before the PML begins.
        boolean vti = physics == Physics.VTI;
        int width = boundaryWidth > 0 ? boundaryWidth : DEFAULT_PML + (vti ? 2 : 1) * BUFFER;
        this.buffer = vti ? Math.max(BUFFER, width / 3) : BUFFER;
        this.pml = width - buffer;
        this.left = width;
        this.top = freeSurface ? 0 : width;
        this.columns = grid.nx() + 2 * width;
        this.rows = wholeVectors(top + grid.nz() + width);
        int absorbingTop = freeSurface ? 0 : wholeVectors(pml);
        int absorbingBottom = Math.max(absorbingTop, rows - wholeVectors(pml));
        this.shape = new Shape(physics, order / 2, rows, absorbingTop, absorbingBottom);
        this.windowColumn = left - 1;
        this.windowRow = Math.max(0, top - 1) & -LANES;
        this.windowColumns = grid.nx() + 1;
        this.windowRows = wholeVectors(top + grid.nz() - windowRow);
        this.stride = shape.stride();
        this.columnLength = shape.column();
        this.entries = shape.entries();
    }

    Patch whole() {
        return new Patch(0, columns, 0, rows);
    }

    static int wholeVectors(int count) {
        return (count + LANES - 1) & -LANES;
    }

    /** Row 0 of a field in a wavefield. */
    int at(int column, int field) {
        return LANES + (column + HALO) * columnLength + field * stride;
    }

    /** Row 0 of a column's PML memories for x, which are {@link #rows} apart; −1 outside the PML. */
    int memoriesX(int column) {
        int strip = column < pml ? column : column - (columns - 2 * pml);
        boolean absorbing = column < pml || strip >= pml;
        return absorbing ? at(columns + HALO, 0) + strip * Shape.MEMORIES * rows : -1;
    }

    /** The end of the left PML, the interior or the right PML, whichever holds the column. */
    int endOfZone(int column) {
        return column < pml ? pml : column < columns - pml ? columns - pml : columns;
    }

    long wavefieldLength() {
        return LANES + (columns + 2L * HALO) * columnLength + 2L * pml * Shape.MEMORIES * rows;
    }

    /** Row 0 of an entry in the material. */
    int material(int column, int entry) {
        return (column * entries + entry) * rows;
    }

    long materialLength() {
        return (long) columns * entries * rows;
    }

    /** Row 0 of a field in the rates of a chunk, whose columns take turns in its slots. */
    int rate(int column, int field) {
        return (column & CHUNK - 1) * shape.memories() + field * stride;
    }

    /** The same for the window's first row. */
    int windowRate(int column, int field) {
        return rate(column, field) + windowRow;
    }

    int ratesLength() {
        return CHUNK * shape.memories();
    }

    /** The window's columns among the given ones; perhaps none. */
    Patch inWindow(Patch patch) {
        return patch.withColumns(
                Math.max(patch.from(), windowColumn), Math.min(patch.to(), windowColumn + windowColumns));
    }

    /** The first value of a column in a window that holds {@code layers} values at each point. */
    int window(int column, int layer, int layers) {
        return ((column - windowColumn) * layers + layer) * windowRows;
    }

    long windowLength(int layers) {
        return (long) windowColumns * layers * windowRows;
    }

    /** A point on a free surface stands for half a cell. */
    double area(int row, int dz) {
        return freeSurface && row == 0 && dz == 0 ? 0.5 : 1;
    }
}
