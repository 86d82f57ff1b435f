package org.wavelens.wave.internal.time;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The kernel on float vectors. It checks every extent, since the Vector API's own checks may be off, and runs strips. */
final class VectorKernel implements Kernel {
    private static final int LANES = FloatBlock.S.length();

    private final Scheme scheme;
    private final Layout layout;
    private final Strips plain;

    VectorKernel(Scheme scheme) {
        this.scheme = scheme;
        this.layout = scheme.layout;
        this.plain = StripCopies.create(scheme, null);
    }

    @Override
    public void advance(Block wavefield, int parity, Span chunk, @Nullable Block rates) {
        Objects.checkFromToIndex(chunk.from(), chunk.to(), layout.columns);
        float[] w = FloatBlock.checked(wavefield, layout.wavefieldLength());
        float[] r = rates == null ? null : FloatBlock.checked(rates, layout.ratesLength());
        for (int from = chunk.from(); from < chunk.to(); from = layout.endOfZone(from)) {
            int to = Math.min(chunk.to(), layout.endOfZone(from));
            for (int row = 0; row < layout.rows; row += LANES) {
                plain.advance(parity, w, from, to, row, r, w, row);
            }
        }
    }

    /** The wavefields take turns strip by strip, so the rates and the material pass between them in the first cache. */
    @Override
    public Coupled coupled(Scatterer scatterer, Block everywhere) {
        Strips scattering = StripCopies.create(scheme, everywhere);
        boolean[] scatters = scatterer.rows(layout, LANES);
        return (incident, scattered, parity, chunk, scratch, kept) -> {
            Objects.checkFromToIndex(chunk.from(), chunk.to(), layout.columns);
            float[] w = FloatBlock.checked(incident, layout.wavefieldLength());
            float[] dw = FloatBlock.checked(scattered, layout.wavefieldLength());
            float[] r = FloatBlock.checked(scratch.rates(), layout.ratesLength());
            float[] dr = kept ? FloatBlock.checked(scratch.moreRates(), layout.ratesLength()) : null;
            for (int from = chunk.from(); from < chunk.to(); from = layout.endOfZone(from)) {
                int to = Math.min(chunk.to(), layout.endOfZone(from));
                for (int row = 0; row < layout.rows; row += LANES) {
                    boolean scatter = scatters[row / LANES];
                    int rateRow = kept ? row : 0;
                    plain.advance(parity, w, from, to, row, scatter || kept ? r : null, w, rateRow);
                    (scatter ? scattering : plain).advance(parity, dw, from, to, row, dr, r, rateRow);
                }
            }
        };
    }
}
