package org.wavelens.wave.internal.time;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of one run with its sources and receivers. */
final class Wavefield {
    /** The size of the sources. It is large so that the product of two faint values is still a normal float. */
    static final double AMPLITUDE = 0x1p30;

    final Block state;
    final Drive drive;
    private final Scheme scheme;
    private final Layout layout;
    private final Kernel kernel;
    private final Block coefficients;
    private final Signal[][] sources;
    private Signal[][] recordings;

    Wavefield(Scheme scheme, Drive drive, List<Signal> recordings) {
        this(scheme, drive, recordings, scheme.material);
    }

    /** The coefficients are what it must fetch besides its state: A, or δA if it follows a wavefield that fetches A. */
    Wavefield(Scheme scheme, Drive drive, List<Signal> recordings, Block coefficients) {
        this.drive = drive;
        this.coefficients = coefficients;
        this.scheme = scheme;
        this.layout = scheme.layout;
        this.kernel = scheme.arithmetic.kernel(scheme);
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

    /** Reads a chunk into the cache in order. The kernels walk across columns, which the processor cannot foresee. */
    void fetch(Patch chunk) {
        int reach = layout.shape.reach();
        state.fetch(layout.at(chunk.from() + reach, 0), layout.at(chunk.to() + reach, 0));
        coefficients.fetch(layout.material(chunk.from(), 0), layout.material(chunk.to(), 0));
    }

    /** The same for what the sources and receivers read and write in a tile. */
    void fetchSignals(int tile) {
        for (int parity = 0; parity < 2; parity++) {
            for (Signal source : sources[parity]) {
                source.fetch(tile);
            }
            for (Signal recording : recordings[parity]) {
                recording.fetch(tile);
            }
        }
    }

    /** One half step of w += A (D w + f), writing out D w + f if rates are given. */
    void advance(int half, Patch chunk, @Nullable Block rates) {
        begin(half, chunk);
        kernel.advance(state, half & 1, chunk, rates);
        finish(half, chunk, rates);
    }

    /** The same with the further source δA r, for the incident rates r. */
    void advance(int half, Patch chunk, Scatterer scatterer, Block incident) {
        begin(half, chunk);
        kernel.advance(state, half & 1, chunk, null);
        scatterer.scatter(scheme, half & 1, chunk, incident, state);
        finish(half, chunk, null);
    }

    /** What comes before the kernel. */
    void begin(int half, Patch chunk) {
        scheme.sponge.damp(state, half & 1, chunk);
    }

    /** What comes after it: the sparse terms, and then the receivers. */
    void finish(int half, Patch chunk, @Nullable Block rates) {
        scheme.shores.terms(half & 1).add(chunk, state, 0, state, rates);
        for (Signal source : sources[half & 1]) {
            source.antenna().inject(state, chunk, source.values(), half >> 1, rates);
        }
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

    /** The largest velocity in a patch, or NaN. */
    double largestVelocity(Patch patch) {
        double largest = 0;
        for (int column = patch.from(); column < patch.to(); column++) {
            for (int field = Equations.VX; field <= Equations.VZ; field++) {
                largest = Math.max(
                        largest, state.maxAbs(layout.at(column, field) + patch.top(), patch.bottom() - patch.top()));
            }
        }
        return largest;
    }
}
