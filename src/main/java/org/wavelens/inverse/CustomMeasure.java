package org.wavelens.inverse;

import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Require;
import org.wavelens.inverse.internal.TraceMeasure;

/** A user's misfit of one trace. Its functions get copies, and their results are checked. */
record CustomMeasure(String name, Misfit.Value value, Misfit.Derivative derivative, Misfit.@Nullable Curvature second)
        implements TraceMeasure {
    private static final double[] PROBE_AMPLITUDES = {1, 1e-6, 1e-12};

    @Override
    public Local at(double[] predicted, Trace observed) {
        double[] d = observed.values();
        return new Local() {
            @Override
            public double value() {
                double result = value.of(predicted.clone(), d.clone(), observed.dt());
                Require.that(
                        Double.isFinite(result),
                        "The value of the %s misfit is %s; it must be finite, on silent traces too",
                        name,
                        result);
                return result;
            }

            @Override
            public double[] derivative() {
                return checked(derivative.of(predicted.clone(), d.clone(), observed.dt()), d.length, "derivative");
            }

            @Override
            public double[] curvature(double[] change, boolean exact) {
                double[] result = Objects.requireNonNull(second)
                        .times(predicted.clone(), d.clone(), observed.dt(), change.clone());
                return checked(result, d.length, "curvature");
            }
        };
    }

    /** Unchecked: a misfit need not be defined for a missing prediction. */
    @Override
    public double size(Trace observed) {
        return value.of(new double[observed.values().length], observed.values().clone(), observed.dt());
    }

    private double[] checked(double[] values, int samples, String what) {
        Require.that(
                values.length == samples,
                "The %s of the %s misfit has %s values for a trace of %s samples; return one for each",
                what,
                name,
                values.length,
                samples);
        for (int i = 0; i < samples; i++) {
            if (!Double.isFinite(values[i])) {
                throw new IllegalArgumentException(Require.text(
                        "The %s of the %s misfit is %s at sample %s; it must be finite, on silent traces too",
                        what, name, values[i], i));
            }
        }
        return values.clone();
    }

    /** A lambda has no lasting identity, so its results on seeded traces stand for it. */
    void fingerprint(Fingerprint print, int samples, double dt) {
        Random random = new Random(1);
        for (double amplitude : PROBE_AMPLITUDES) {
            double[][] traces = new double[3][samples];
            for (double[] trace : traces) {
                Arrays.setAll(trace, i -> amplitude * random.nextGaussian());
            }
            print.rounded(value.of(traces[0].clone(), traces[1].clone(), dt));
            print.rounded(derivative.of(traces[0].clone(), traces[1].clone(), dt));
            print.rounded(second == null ? new double[0] : second.times(traces[0], traces[1], dt, traces[2]));
        }
    }
}
