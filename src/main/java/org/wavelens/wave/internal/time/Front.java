package org.wavelens.wave.internal.time;

import org.wavelens.internal.Require;
import org.wavelens.model.Physics;

/**
 * Watches a shot's wavefield from tile to tile: which columns it has reached, and whether it has blown up. Scattered and
 * adjoint runs keep to the same columns, since nothing else can affect the data. The reference does every column.
 */
final class Front {
    /** A column is at rest below this share of the source's size, which is well under the rounding of floats. */
    private static final double QUIET = 1e-9 * Wavefield.AMPLITUDE;

    private static final double BLOWN_UP = 1e8 * Wavefield.AMPLITUDE;
    /** No wave crosses a whole column in a step; the rest is for the numerical precursor. */
    private static final int MARGIN = Sweep.TILE_STEPS + 4;
    /** An instability spreads, so looking at a few columns after each tile finds it soon enough. */
    private static final int WATCH_EVERY = 128;

    private final Scheme scheme;
    private final int columns;
    private final Span[] spans;

    Front(Scheme scheme, Drive drive, int tiles) {
        this.scheme = scheme;
        this.columns = scheme.layout.columns;
        this.spans = new Span[tiles + 1];
        int from = drive.signals().stream()
                .mapToInt(s -> s.antenna().span.from())
                .min()
                .orElseThrow();
        int to = drive.signals().stream()
                .mapToInt(s -> s.antenna().span.to())
                .max()
                .orElseThrow();
        spans[0] = scheme.arithmetic == Arithmetic.VECTOR ? around(from, to) : new Span(0, columns);
    }

    private Span around(int from, int to) {
        return new Span(Math.max(0, from - MARGIN), Math.min(columns, to + MARGIN));
    }

    Span span(int tile) {
        return spans[tile];
    }

    /** Looks at the wavefield after a tile, unless that tile was done before. */
    void update(int tile, Wavefield wavefield) {
        if (spans[tile + 1] != null) {
            return;
        }
        Span span = spans[tile];
        boolean last = tile + 2 == spans.length;
        for (int column = span.from() + (last ? 0 : 37 * tile % WATCH_EVERY);
                column < span.to();
                column += last ? 1 : WATCH_EVERY) {
            requireBounded(wavefield.largestVelocity(column), tile, column);
        }
        int from = span.from() + MARGIN;
        for (int column = from - 1; span.from() > 0 && column >= span.from(); column--) {
            from = wavefield.largestVelocity(column) > QUIET ? column : from;
        }
        int to = span.to() - MARGIN;
        for (int column = to; span.to() < columns && column < span.to(); column++) {
            to = wavefield.largestVelocity(column) > QUIET ? column + 1 : to;
        }
        spans[tile + 1] = around(from, to);
    }

    private void requireBounded(double size, int tile, int column) {
        if (!(size < BLOWN_UP)) {
            String advice = scheme.equations.physics() == Physics.VTI
                    ? "Pseudo-acoustic waves grow where epsilon < delta: raise epsilon, or stop earlier"
                    : "Smooth the model's sharpest contrasts, above all along its edges, where they can make the PML unstable";
            throw new ArithmeticException(Require.text(
                    "The wavefield blew up by t = %s s, near x = %s m. %s",
                    Require.number(scheme.clock.origin + (tile + 1) * Sweep.TILE_STEPS * scheme.clock.dt, 3),
                    scheme.layout.grid.x(column - scheme.layout.left),
                    advice));
        }
    }
}
