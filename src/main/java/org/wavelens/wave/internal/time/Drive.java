package org.wavelens.wave.internal.time;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.wavelens.survey.Shot;
import org.wavelens.survey.Source;

/**
 * The sources of one run, scaled to suit floats.
 *
 * @param unit what a value of 1 in the resulting wavefield stands for
 */
record Drive(List<Signal> signals, double unit) {
    static final Drive NONE = new Drive(List.of(), 1);

    /** A shot that fires a wavelet, given at the start of each step. */
    static Drive of(Scheme scheme, Shot shot, double[] wavelet) {
        double area = scheme.layout.grid.spacing() * scheme.layout.grid.spacing();
        List<Antenna> antennas = new ArrayList<>();
        List<double[]> traces = new ArrayList<>();
        for (Source kind : Source.values()) {
            int[] firing = IntStream.range(0, shot.kinds().size())
                    .filter(i -> shot.kinds().get(i) == kind)
                    .toArray();
            if (firing.length > 0) {
                Antenna antenna = new Antenna(
                        scheme, shot.sources().select(i -> shot.kinds().get(i) == kind), kind);
                // An explosion injects volume at the rate ∫ w dt.
                double[] signal = kind == Source.EXPLOSION ? scheme.clock.integral(wavelet) : wavelet;
                double factor = 1 / (area * scheme.medium.rateUnit(antenna.parity));
                double[] values = new double[firing.length * signal.length];
                for (int i = 0; i < values.length; i++) {
                    values[i] = factor * shot.strengths().get(firing[i / signal.length]) * signal[i % signal.length];
                }
                antennas.add(antenna);
                traces.add(values);
            }
        }
        double unit = unitFor(traces.stream().mapToDouble(Drive::maxAbs).max().orElseThrow());
        List<Signal> signals = new ArrayList<>();
        for (int i = 0; i < antennas.size(); i++) {
            signals.add(Signal.silent(scheme, antennas.get(i), wavelet.length));
            antennas.get(i)
                    .spread(
                            traces.get(i),
                            0,
                            wavelet.length,
                            1 / unit,
                            signals.get(i).values());
        }
        return new Drive(signals, unit);
    }

    /** The power of two that brings values of some size near {@link Wavefield#AMPLITUDE}, and so rounds nothing. */
    static double unitFor(double size) {
        return size == 0 ? 1 : Math.scalb(1.0, Math.getExponent(size)) / Wavefield.AMPLITUDE;
    }

    static double maxAbs(double[] values) {
        return maxAbs(values, 0, values.length);
    }

    static double maxAbs(double[] values, int from, int to) {
        double largest = 0;
        for (int i = from; i < to; i++) {
            double size = Math.abs(values[i]);
            largest = size > largest ? size : largest;
        }
        return largest;
    }
}
