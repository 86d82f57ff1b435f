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

    void correlate(int half, Span chunk, Block adjointRates, Tape tape) {
        Tape.Frame frame = tape.frame(half);
        Span span = layout.inWindow(chunk);
        for (int column = span.from(); column < span.to(); column++) {
            for (Equations.Term term : scheme.terms(half)) {
                sums.addProduct(
                        layout.window(column, term.entry(), layout.shape.entries()),
                        adjointRates,
                        layout.rate(column, term.target()) + layout.windowRow,
                        frame.slab(),
                        frame.at(column, term.source()),
                        layout.windowRows);
            }
        }
    }
}
