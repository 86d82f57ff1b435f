package org.wavelens.wave.internal.time;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of one run with its sources and receivers.  */
final class Wavefield {
    /** The size of the sources. It is large so that the product of two faint values is still a normal float. */
    static final double AMPLITUDE = 0x1p30;

    final Block state;
    private final Scheme scheme;
    private final Layout layout;
    private final Kernel kernel;
    private final Signal[][] sources;
    private Signal[][] recordings;

    Wavefield(Scheme scheme, Drive drive, List<Signal> recordings) {
        this(scheme, drive, recordings, null);
    }

    /** A wavefield that another one scatters into at every step, through a change δA laid out like the material. */
    Wavefield(Scheme scheme, Drive drive, List<Signal> recordings, @Nullable Block change) {
        this.scheme = scheme;
        this.layout = scheme.layout;
        this.kernel = scheme.arithmetic.kernel(scheme, change);
        this.state = scheme.arithmetic.aligned(layout.wavefieldLength());
        this.sources = byParity(drive.signals());
        this.recordings = byParity(recordings);
    }

    private static Signal[][] byParity(List<Signal> signals) {
        return new Signal[][] {
            signals.stream().filter(signal -> signal.antenna().parity == 0).toArray(Signal[]::new),
            signals.stream().filter(signal -> signal.antenna().parity == 1).toArray(Signal[]::new)
        };
    }

    void stopRecording() {
        recordings = byParity(List.of());
    }

    /** One half step of w += A (D w + f), writing out D w + f if rates are given. */
    void advance(int half, Span chunk, @Nullable Block rates) {
        update(half, chunk, rates, null);
        finish(half, chunk);
    }

    /** The same with the further source δA r, for the incident rates r of this chunk. */
    void advance(int half, Span chunk, @Nullable Block rates, Block incident) {
        update(half, chunk, rates, incident);
        finish(half, chunk);
    }

    /** The same for a change δA and incident rates that exist on the window alone. */
    void advanceScattering(int half, Span chunk, Block change, Block incident) {
        update(half, chunk, null, null);
        scatter(half, layout.inWindow(chunk), change, incident);
        finish(half, chunk);
    }

    private void update(int half, Span chunk, @Nullable Block rates, @Nullable Block incident) {
        int parity = half & 1;
        scheme.sponge.damp(state, parity, chunk);
        kernel.advance(state, parity, chunk.from(), chunk.to(), rates, incident);
        scheme.shores.correct(state, parity, chunk, rates);
        for (Signal source : sources[parity]) {
            source.antenna().inject(state, chunk, source.values(), half >> 1, rates);
        }
    }

    private void scatter(int half, Span span, Block change, Block incident) {
        for (int column = span.from(); column < span.to(); column++) {
            for (Equations.Term term : scheme.terms(half)) {
                state.addProduct(
                        layout.at(column, term.target()) + layout.windowRow,
                        change,
                        layout.window(column, term.entry(), layout.shape.entries()),
                        incident,
                        layout.windowRate(column, term.source()),
                        layout.windowRows);
            }
        }
    }

    private void finish(int half, Span chunk) {
        for (Signal recording : recordings[half & 1]) {
            recording.antenna().record(state, chunk, recording.values(), half >> 1);
        }
        for (int column = chunk.from(); layout.freeSurface && column < chunk.to(); column++) {
            renewImages(half, column);
        }
    }

    /** Above a free surface, velocities have even images, and stresses odd ones. */
    private void renewImages(int half, int column) {
        boolean shear = layout.shape.fields() > Equations.SXZ;
        if ((half & 1) == 0) {
            mirror(layout.at(column, Equations.VZ), 1, 1);
            if (shear) {
                mirror(layout.at(column, Equations.VX), 0, 1);
            }
        } else {
            mirror(layout.at(column, layout.shape.szz()), 0, -1);
            if (shear) {
                mirror(layout.at(column, Equations.SXZ), 1, -1);
            }
        }
    }

    private void mirror(int surface, int dz, int sign) {
        for (int k = 1; k < layout.shape.reach() + dz; k++) {
            state.set(surface - k, sign * state.get(surface + k - dz));
        }
    }

    /** The largest velocity in a column, or NaN. */
    double largestVelocity(int column) {
        return Math.max(
                state.maxAbs(layout.at(column, Equations.VX), layout.rows),
                state.maxAbs(layout.at(column, Equations.VZ), layout.rows));
    }
}
