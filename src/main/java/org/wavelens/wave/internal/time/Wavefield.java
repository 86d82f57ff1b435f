package org.wavelens.wave.internal.time;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of one run with its sources and receivers. A half step on a column is {@link #advance}, then {@link #finish}. */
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
        this.state = scheme.arithmetic.zeros(layout.wavefieldLength());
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

    /** w += A (D w + f), writing out D w + f if rates are given. */
    void advance(int half, int column, @Nullable Block rates) {
        advance(half, column, rates, null);
    }

    /** The same with the further source δA r, for the incident rates r of this column. */
    void advance(int half, int column, @Nullable Block rates, @Nullable Block incident) {
        scheme.sponge.damp(state, half, column);
        if ((half & 1) == 0) {
            kernel.velocities(state, column, rates, incident);
        } else {
            kernel.stresses(state, column, rates, incident);
        }
        scheme.shores.correct(state, half, column, rates);
        for (Signal source : sources[half & 1]) {
            source.antenna().inject(state, column, source.values(), half >> 1, rates);
        }
    }

    /** w += δA r, for a change on the window and the rates on a tape. */
    void scatter(int half, int column, Block change, Tape tape) {
        Block slab = tape.slab(half);
        int first = tape.first(half, column);
        for (Equations.Term term : scheme.terms(half)) {
            state.addProduct(
                    layout.at(column, term.target()) + layout.windowRow,
                    change,
                    layout.window(column, term.entry(), layout.shape.entries()),
                    slab,
                    first + term.source() * layout.windowRows,
                    layout.windowRows);
        }
    }

    /** Records the column, and renews its images above a free surface: even for velocities, and odd for stresses. */
    void finish(int half, int column) {
        for (Signal recording : recordings[half & 1]) {
            recording.antenna().record(state, column, recording.values(), half >> 1);
        }
        if (!layout.freeSurface) {
            return;
        }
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
