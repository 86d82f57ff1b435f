package org.wavelens.inverse;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wavelens.internal.Require;
import org.wavelens.inverse.internal.Measure;
import org.wavelens.inverse.internal.PerUnit;
import org.wavelens.inverse.internal.SquaredResidual;
import org.wavelens.inverse.internal.TraceMeasure;
import org.wavelens.inverse.internal.TraceSum;
import org.wavelens.inverse.internal.WeightedTerm;
import org.wavelens.survey.Data;
import org.wavelens.wave.internal.Observed;
import org.wavelens.wave.internal.Slot;

/**
 * A measure of how far predicted traces p lie from observed ones d, summed over the traces. Each has an exact adjoint
 * source. Thresholds follow the data, so its absolute amplitude never matters. Immutable.
 */
public final class Misfit implements Serializable {
    private static final long serialVersionUID = 1;

    private final String name;
    private final TraceMeasure trace;
    private final Kind kind;

    private enum Kind {
        /** Compares amplitudes, in either domain. */
        AMPLITUDE(false, false),
        AMPLITUDE_IN_TIME(true, false),
        /** Ignores the scale of the prediction, in either domain. */
        SHAPE(false, true),
        SHAPE_IN_TIME(true, true);

        final boolean needsTime;
        final boolean scaleFree;

        Kind(boolean needsTime, boolean scaleFree) {
            this.needsTime = needsTime;
            this.scaleFree = scaleFree;
        }
    }

    private Misfit(String name, TraceMeasure trace, Kind kind) {
        this.name = name;
        this.trace = trace;
        this.kind = kind;
    }

    /** ½ Σ (p − d)² dt, or ½ Σ |p − d|² in frequency. The default. */
    public static Misfit leastSquares() {
        return new Misfit("least squares", new SquaredResidual(), Kind.AMPLITUDE);
    }

    /** The misfit of two sets of data of one shape, without the samples before {@link Data#validFrom} in either. */
    public double between(Data predicted, Data observed) {
        requireDomain(observed.isTime());
        requireSameShape(predicted, observed);
        int[] shots = IntStream.range(0, observed.survey().size()).toArray();
        WeightedTerm term = new WeightedTerm(measure(), Weights.NONE.weighting(), false, observed, shots);
        double sum = 0;
        for (int shot : shots) {
            List<Slot> slots = WeightedTerm.slots(observed, shot);
            List<Observed> ours = Observed.of(predicted, slots);
            List<Observed> theirs = Observed.of(observed, slots);
            double[] from = observed.validFrom(shot).clone();
            Arrays.setAll(from, r -> Math.max(from[r], ours.get(0).validFrom()[r]));
            for (int s = 0; s < slots.size(); s++) {
                Observed target = new Observed(theirs.get(s).values(), from);
                sum += term.fit(slots.get(s), ours.get(s).values(), target).value();
            }
        }
        return sum;
    }

    /** The misfit of one trace, sampled {@code dt} seconds apart. */
    public double between(double[] predicted, double[] observed, double dt) {
        return fit(predicted, observed, dt).value();
    }

    /** The derivative of one trace's misfit with respect to each predicted sample. */
    public double[] adjointSource(double[] predicted, double[] observed, double dt) {
        return fit(predicted, observed, dt).derivative()[0];
    }

    private Measure.Fit fit(double[] predicted, double[] observed, double dt) {
        Require.positive(dt, "The sample interval");
        Require.that(
                predicted.length == observed.length && observed.length > 0,
                "The traces have %s and %s samples; they need the same number, at least one",
                predicted.length,
                observed.length);
        Arrays.stream(predicted).forEach(value -> Require.finite(value, "A predicted sample"));
        Arrays.stream(observed).forEach(value -> Require.finite(value, "An observed sample"));
        var target = new Measure.Target(new double[][] {observed}, new double[] {1}, new int[1], dt, true);
        return measure().fit(new double[][] {predicted}, target);
    }

    private static void requireSameShape(Data a, Data b) {
        boolean same = a.isTime() == b.isTime()
                && (a.isTime()
                        ? a.samples() == b.samples() && Math.abs(a.dt() - b.dt()) <= 1e-9 * b.dt()
                        : Arrays.equals(a.frequencies(), b.frequencies()))
                && a.survey().components().equals(b.survey().components())
                && a.survey().size() == b.survey().size()
                && IntStream.range(0, a.survey().size())
                        .allMatch(shot -> a.survey().traces(shot) == b.survey().traces(shot));
        Require.that(same, "The two sets of data differ in shape: %s, and %s; resample or select first", a, b);
    }

    Measure measure() {
        Measure sum = new TraceSum(trace);
        return new PerUnit(sum);
    }

    boolean isLeastSquares() {
        return trace instanceof SquaredResidual;
    }

    boolean isCustom() {
        return false;
    }

    void requireDomain(boolean time) {
        if (kind.needsTime && !time) {
            throw new UnsupportedOperationException("The " + name + " misfit needs time samples; use Simulation.time,"
                    + " or in frequency Misfit.leastSquares(), huber() or correlation()");
        }
    }

    void requireCurvature() {
        // Least squares has one.
    }

    void fingerprint(Fingerprint print, boolean time) {
        print.text(name);
    }

    @Override
    public String toString() {
        return name;
    }
}
