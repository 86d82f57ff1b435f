package org.wavelens.inverse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wavelens.optim.internal.Vectors;
import org.wavelens.survey.Component;
import org.wavelens.survey.Data;
import org.wavelens.survey.Shot;
import org.wavelens.survey.Survey;
import org.wavelens.wave.internal.Observed;
import org.wavelens.wave.internal.Slot;

/**
 * A measure of weighted data. A trace's weights are split into their largest value a and a window w/a: the window
 * multiplies both traces, and a² their misfit. So a weight counts even where the measure ignores amplitudes.
 */
public final class WeightedTerm implements DataTerm {
    private static final long serialVersionUID = 1;

    private final Measure measure;
    private final Weighting weighting;
    private final boolean timed;
    private final Survey survey;
    private final int[] shotNumbers;
    private final boolean time;
    private final double dt;

    /**
     * A term for data laid out like the given one.
     *
     * @param timed whether the weights vary along a trace
     * @param shotNumbers the number by which the weights know each shot
     */
    public WeightedTerm(Measure measure, Weighting weighting, boolean timed, Data layout, int[] shotNumbers) {
        this.measure = measure;
        this.weighting = weighting;
        this.timed = timed;
        this.survey = layout.survey();
        this.shotNumbers = shotNumbers;
        this.time = layout.isTime();
        this.dt = time ? layout.dt() : 1;
    }

    @Override
    public Fit fit(Slot slot, double[] predicted, Observed observed) {
        Window window = window(slot.shot(), observed);
        Measure.Fit fit = measure.fit(window.cut(predicted), window.target(observed));
        return new Fit() {
            @Override
            public double value() {
                return fit.value();
            }

            @Override
            public double[] derivative() {
                double[] flat = new double[predicted.length];
                fit.derivative((trace, r) -> window.paste(trace, r, flat));
                return flat;
            }

            @Override
            public double[] curvature(double[] change, boolean exact) {
                return window.paste(fit.curvature(window.cut(change), exact));
            }
        };
    }

    /** The slots of one shot of some data. */
    public static List<Slot> slots(Data data, int shot) {
        List<Slot> slots = new ArrayList<>();
        for (int f = 0; f < (data.isTime() ? 1 : data.frequencies().length); f++) {
            slots.add(new Slot(shot, data.isTime() ? -1 : f));
        }
        return slots;
    }

    /** The misfit of a wholly wrong prediction of all the data. */
    public double size(Data data) {
        double sum = 0;
        for (int shot = 0; shot < survey.size(); shot++) {
            for (Observed observed : Observed.of(data, slots(data, shot))) {
                sum += measure.size(window(shot, observed).target(observed));
            }
        }
        return sum;
    }

    /** The weights of one trace: one for each sample if they vary in time, and otherwise just one. */
    public double[] weights(int shot, int trace, int samples) {
        Shot geometry = survey.shot(shot);
        int receiver = trace % geometry.receivers().size();
        Component component =
                survey.components().get(trace / geometry.receivers().size());
        var place = new Weighting.Place(shotNumbers[shot], component, receiver, geometry.offset(receiver));
        return weighting.sampled(place, timed ? samples : 1, dt);
    }

    Window window(int shot, Observed observed) {
        double[] validFrom = observed.validFrom();
        int samples = observed.values().length / validFrom.length;
        List<String> units = survey.components().stream().map(Component::unit).toList();
        List<Live> live = new ArrayList<>();
        for (int trace = 0; trace < validFrom.length; trace++) {
            double from = validFrom[trace];
            int first = (int) Math.min(samples, time || Double.isInfinite(from) ? Math.ceil(from / dt - 1e-6) : 0);
            double[] weights = weights(shot, trace, samples);
            double peak = 0;
            for (int i = timed ? first : 0; i < weights.length && first < samples; i++) {
                peak = Math.max(peak, weights[i]);
            }
            if (peak > 0) {
                int unit = units.indexOf(units.get(trace / (validFrom.length / units.size())));
                live.add(new Live(trace, unit, first, peak * peak, timed ? Vectors.times(1 / peak, weights) : null));
            }
        }
        return new Window(live, validFrom.length, samples, dt, time);
    }

    record Live(int trace, int unit, int first, double weight, double @Nullable [] shape) {}

    /** Moves between a slot's flat values and its windowed live traces. */
    record Window(List<Live> live, int traces, int samples, double dt, boolean time) {
        boolean isEmpty() {
            return live.isEmpty();
        }

        Measure.Target target(Observed observed) {
            double[] weights = live.stream().mapToDouble(Live::weight).toArray();
            int[] units = live.stream().mapToInt(Live::unit).toArray();
            return new Measure.Target(cut(observed.values()), weights, units, dt, time);
        }

        double[][] cut(double[] flat) {
            double[][] result = new double[live.size()][];
            Arrays.setAll(result, r -> {
                double[] trace = new double[samples];
                copy(live.get(r), flat, live.get(r).trace() * samples, trace, 0);
                return trace;
            });
            return result;
        }

        /** The transpose of {@link #cut}. */
        double[] paste(double[][] values) {
            double[] flat = new double[traces * samples];
            for (int r = 0; r < values.length; r++) {
                paste(values[r], r, flat);
            }
            return flat;
        }

        void paste(double[] values, int r, double[] flat) {
            copy(live.get(r), values, 0, flat, live.get(r).trace() * samples);
        }

        private void copy(Live trace, double[] from, int fromStart, double[] to, int toStart) {
            double[] shape = trace.shape();
            for (int i = trace.first(); i < samples; i++) {
                to[toStart + i] = shape == null ? from[fromStart + i] : shape[i] * from[fromStart + i];
            }
        }
    }
}
