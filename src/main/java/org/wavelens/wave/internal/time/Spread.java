package org.wavelens.wave.internal.time;

import java.util.ArrayList;
import java.util.List;
import org.wavelens.survey.Component;
import org.wavelens.survey.Points;
import org.wavelens.wave.internal.Scattering;

/** The receivers of one shot: from recorded steps to data, and from data back to adjoint sources. */
final class Spread {
    private final Scheme scheme;
    private final Clock clock;
    private final List<Component> components;
    private final List<Antenna> antennas;
    /** The values of one component. */
    private final int size;

    Spread(Scheme scheme, Points receivers, List<Component> components) {
        this.scheme = scheme;
        this.clock = scheme.clock;
        this.components = components;
        this.antennas = components.stream()
                .map(component -> new Antenna(scheme, receivers, Scattering.reciprocal(component)))
                .toList();
        this.size = receivers.size() * clock.samples;
    }

    static boolean isDisplacement(Component component) {
        return component == Component.UX || component == Component.UZ;
    }

    /** Empty recordings for a wavefield to fill. */
    List<Signal> recordings(int steps) {
        return antennas.stream()
                .map(antenna -> Signal.silent(scheme, antenna, steps))
                .toList();
    }

    /** The data, {@code [component][receiver][sample]}, of recordings in the given unit. They are used up. */
    double[] data(List<Signal> recordings, double unit, boolean scattered) {
        double[] data = new double[components.size() * size];
        for (int c = 0; c < components.size(); c++) {
            Signal recording = recordings.get(c);
            if (isDisplacement(components.get(c))) {
                recording.accumulate(true);
            }
            Antenna antenna = recording.antenna();
            Block samples = Signal.silent(scheme, antenna, TraceFilter.padded(clock.samples))
                    .values();
            TraceFilter.of(clock.filter(components.get(c), scattered), scheme.arithmetic)
                    .apply(recording.values(), samples, antenna.width);
            antenna.gather(samples, clock.samples, unit * factor(c), data, c * size);
        }
        if (scheme.arithmetic == Arithmetic.VECTOR) {
            // The further digits are noise, and without them the data takes half the memory.
            for (int i = 0; i < data.length; i++) {
                float rounded = (float) data[i];
                data[i] = Math.abs(rounded) >= Float.MIN_NORMAL && Float.isFinite(rounded) ? rounded : data[i];
            }
        }
        return data;
    }

    private double factor(int c) {
        return scheme.medium.fieldUnit(antennas.get(c).parity) * (isDisplacement(components.get(c)) ? clock.dt : 1);
    }

    /** How large the adjoint sources of some data are before they are integrated. */
    double size(double[] data) {
        double largest = 0;
        for (int c = 0; c < components.size(); c++) {
            largest = Math.max(largest, factor(c) * Drive.maxAbs(data, c * size, (c + 1) * size));
        }
        return largest;
    }

    /** The transpose of scattered {@link #data}, summed backward in time, with the sign of stresses reversed. */
    Drive adjoint(double[] data, int steps, double unit) {
        List<Signal> signals = new ArrayList<>();
        for (int c = 0; c < components.size(); c++) {
            Antenna antenna = antennas.get(c);
            Block samples = Signal.silent(scheme, antenna, TraceFilter.padded(clock.samples))
                    .values();
            antenna.spread(data, c * size, clock.samples, (antenna.parity == 0 ? 1 : -1) * factor(c) / unit, samples);
            Signal signal = Signal.silent(scheme, antenna, steps);
            TraceFilter.of(clock.filter(components.get(c), true), scheme.arithmetic)
                    .applyTransposed(samples, signal.values(), antenna.width);
            signal.accumulate(false);
            if (isDisplacement(components.get(c))) {
                signal.accumulate(false);
            }
            signals.add(signal);
        }
        return new Drive(signals, unit);
    }
}
