package org.wavelens.wave.internal.time;

import java.util.List;

/** A wavefield, and one that it scatters into at every step through the source δA (D w + f). */
final class ScatteringPair {
    private final Wavefield incident;
    private final Wavefield scattered;
    private final Kernel.Coupled kernel;
    private final List<Signal> sources;
    /** The sparse terms of the incident rates, times δA: for each source, and for the shores by parity. */
    private final Sparse[] scatteredSources;

    private final Sparse[] scatteredShores;

    /** The block is {@link Scatterer#everywhere}. */
    ScatteringPair(Scheme scheme, Wavefield incident, Wavefield scattered, Scatterer scatterer, Block everywhere) {
        this.incident = incident;
        this.scattered = scattered;
        this.kernel = scheme.arithmetic.kernel(scheme).coupled(scatterer, everywhere);
        this.sources = incident.drive.signals();
        this.scatteredSources = sources.stream()
                .map(source -> source.antenna().forces.through(everywhere))
                .toArray(Sparse[]::new);
        this.scatteredShores = new Sparse[] {
            scheme.shores.terms(0).through(everywhere), scheme.shores.terms(1).through(everywhere)
        };
    }

    /** One half step. If they are to be kept, it leaves the rates as {@link Kernel.Coupled} does. */
    void advance(int half, Patch chunk, Scratch scratch, boolean kept) {
        int parity = half & 1;
        incident.begin(half, chunk);
        scattered.begin(half, chunk);
        kernel.advance(incident.state, scattered.state, parity, chunk, scratch, kept);
        incident.finish(half, chunk, kept ? scratch.rates() : null);
        scatteredShores[parity].apply(chunk, scattered.state, 0, incident.state, 0);
        for (int i = 0; i < scatteredSources.length; i++) {
            Signal source = sources.get(i);
            if (source.antenna().parity == parity) {
                scatteredSources[i].apply(
                        chunk, scattered.state, 0, source.values(), (half >> 1) * source.antenna().width);
            }
        }
        scattered.finish(half, chunk, kept ? scratch.scatteredRates() : null);
    }
}
