package org.wavelens.wave.internal.time;

/** Σ r† r for each entry of A on the window: the correlation of an adjoint run with a taped one. */
final class Image {
    final Block sums;
    private final Scheme scheme;
    private final Layout layout;

    Image(Scheme scheme) {
        this.scheme = scheme;
        this.layout = scheme.layout;
        this.sums = scheme.arithmetic.zeros(layout.windowLength(layout.shape.entries()));
    }

    void correlate(int half, int column, Block adjointRates, Tape tape) {
        Block slab = tape.slab(half);
        int first = tape.first(half, column);
        for (Equations.Term term : scheme.terms(half)) {
            sums.addProduct(
                    layout.window(column, term.entry(), layout.shape.entries()),
                    adjointRates,
                    layout.rate(term.target()) + layout.windowRow,
                    slab,
                    first + term.source() * layout.windowRows,
                    layout.windowRows);
        }
    }
}
