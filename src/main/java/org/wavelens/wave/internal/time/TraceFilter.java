package org.wavelens.wave.internal.time;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.wavelens.internal.Progress;

/**
 * The banded matrix from values at every time step to data samples. At once it interpolates, low-passes and undoes the
 * {@link Warp}: W(t, s) = dt ∫ gain(f) cos(Ω t − ω̃ s) df over positive and negative f.
 */
final class TraceFilter {
    /** Times are in seconds from the start of the run: step n lies at (n + lag) dt, sample j at first + j · interval. */
    record Design(Warp warp, Band band, double lag, double first, double interval, int samples) {
        double time(int sample) {
            return first + sample * interval;
        }

        double margin(int sample) {
            return band.reach() + warp.blur(time(sample));
        }

        int firstStep(int sample) {
            return Math.max(0, (int) Math.ceil((time(sample) * warp.earliest() - margin(sample)) / warp.dt() - lag));
        }

        /** One past the last step that a sample reads. */
        int endStep(int sample) {
            return (int) ((time(sample) + margin(sample)) / warp.dt() - lag) + 1;
        }

        /** The filter and its transpose. Their rows lengthen with time, since the warp's delay does. */
        long bytes() {
            return 2L * Double.BYTES * samples * (endStep(samples / 2) - firstStep(samples / 2));
        }

        int steps() {
            return endStep(samples - 1);
        }
    }

    /** The weights on a run of consecutive indices. */
    private static final class Row {
        final int first;
        final double[] weights;

        Row(int first, int end) {
            this.first = first;
            this.weights = new double[Math.max(0, end - first)];
        }
    }

    private static final int CACHED = 8;
    /** This many neighbouring samples share their frequencies of integration. */
    private static final int GROUP = 64;
    /** Columns filtered at a time, so that the rows in use stay in cache. */
    private static final int PANEL = 128;

    private static final Map<Design, SoftReference<TraceFilter>> CACHE = new LinkedHashMap<>(16, 0.75f, true);

    private final Design design;
    private final Row[] bySample;
    private final Row[] byStep;

    private TraceFilter(Design design) {
        this.design = design;
        this.bySample = new Row[design.samples];
        Arrays.setAll(bySample, j -> new Row(design.firstStep(j), design.endStep(j)));
        for (int first = 0; first < design.samples; first += GROUP) {
            Progress.checkInterrupt();
            integrate(first, Math.min(design.samples, first + GROUP));
        }
        this.byStep = transposed(bySample, design.steps());
    }

    static synchronized TraceFilter of(Design design) {
        SoftReference<TraceFilter> cached = CACHE.get(design);
        TraceFilter filter = cached == null ? null : cached.get();
        if (filter == null) {
            filter = new TraceFilter(design);
            CACHE.put(design, new SoftReference<>(filter));
        }
        if (CACHE.size() > CACHED) {
            CACHE.remove(CACHE.keySet().iterator().next());
        }
        return filter;
    }

    private void integrate(int from, int to) {
        double dt = design.warp.dt();
        double span = design.time(to - 1) * (1 - design.warp.earliest()) + 2 * design.margin(to - 1);
        double df = 1 / (2 * span);
        double[] gains = design.band.gains(df);
        for (int f = 0; f < gains.length; f++) {
            double omega = 2 * Math.PI * f * df;
            double stepped = design.warp.stepped(omega);
            double amplitude = (f == 0 ? 1 : 2) * dt * df * gains[f];
            double cos = StrictMath.cos(stepped * dt);
            double sin = StrictMath.sin(stepped * dt);
            for (int j = from; j < to; j++) {
                double phase = omega * design.time(j) - stepped * (bySample[j].first + design.lag) * dt;
                double re = amplitude * StrictMath.cos(phase);
                double im = amplitude * StrictMath.sin(phase);
                double[] weights = bySample[j].weights;
                for (int n = 0; n < weights.length; n++) {
                    weights[n] += re;
                    double turned = re * cos + im * sin;
                    im = im * cos - re * sin;
                    re = turned;
                }
            }
        }
    }

    private static Row[] transposed(Row[] rows, int count) {
        int[] firsts = new int[count];
        int[] ends = new int[count];
        for (int j = 0; j < rows.length; j++) {
            for (int n = rows[j].first; n < rows[j].first + rows[j].weights.length; n++) {
                firsts[n] = ends[n] == 0 ? j : firsts[n];
                ends[n] = j + 1;
            }
        }
        Row[] columns = new Row[count];
        Arrays.setAll(columns, n -> new Row(firsts[n], ends[n]));
        for (int j = 0; j < rows.length; j++) {
            for (int k = 0; k < rows[j].weights.length; k++) {
                Row column = columns[rows[j].first + k];
                column.weights[j - column.first] = rows[j].weights[k];
            }
        }
        return columns;
    }

    /** samples += W · steps, for blocks laid out as {@code [time][width]}. */
    void apply(Block steps, Block samples, int width) {
        multiply(bySample, steps, samples, width);
    }

    /** steps += Wᵀ · samples. */
    void applyTransposed(Block samples, Block steps, int width) {
        multiply(byStep, samples, steps, width);
    }

    private static void multiply(Row[] rows, Block input, Block output, int width) {
        for (int panel = 0; panel < width; panel += PANEL) {
            Progress.checkInterrupt();
            int count = Math.min(PANEL, width - panel);
            for (int i = 0; i < rows.length; i++) {
                output.addCombination(
                        i * width + panel, input, rows[i].first * width + panel, width, rows[i].weights, count);
            }
        }
    }
}
