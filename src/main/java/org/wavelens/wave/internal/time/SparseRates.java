package org.wavelens.wave.internal.time;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Terms of the rates at a few points, such as sources, each a weight times a value of some other block. */
final class SparseRates {
    record Term(int column, int field, int row, int source, double weight) {}

    private final Layout layout;
    private final Equations equations;
    private final Arithmetic arithmetic;
    private final List<Term> terms;
    private final Sparse onRates;
    private final Sparse onWavefield;

    SparseRates(Layout layout, Equations equations, Arithmetic arithmetic, Block material, List<Term> terms) {
        this.layout = layout;
        this.equations = equations;
        this.arithmetic = arithmetic;
        this.terms = terms;
        Sparse.Builder rates = new Sparse.Builder();
        terms.forEach(term ->
                rates.add(term.column, layout.rate(term.column, term.field) + term.row, term.source, term.weight));
        this.onRates = rates.build(layout.columns, arithmetic);
        this.onWavefield = through(material);
    }

    /** What the terms add to a wavefield through A or δA, laid out like the material. */
    Sparse through(Block matrix) {
        Sparse.Builder effects = new Sparse.Builder();
        for (Term term : terms) {
            for (Equations.Term coupling : equations.terms()) {
                if (coupling.source() == term.field) {
                    double entry = matrix.get(layout.material(term.column, coupling.entry()) + term.row);
                    effects.add(
                            term.column,
                            layout.at(term.column, coupling.target()) + term.row,
                            term.source,
                            entry * term.weight);
                }
            }
        }
        return effects.build(layout.columns, arithmetic);
    }

    /** Adds a chunk's terms to the rates, if there are any, and their effect to the wavefield. */
    void add(Patch chunk, Block source, int from, Block wavefield, @Nullable Block rates) {
        onWavefield.apply(chunk, wavefield, 0, source, from);
        if (rates != null) {
            onRates.apply(chunk, rates, 0, source, from);
        }
    }
}
