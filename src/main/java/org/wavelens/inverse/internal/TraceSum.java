package org.wavelens.inverse.internal;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.wavelens.inverse.internal.TraceMeasure.Trace;
import org.wavelens.optim.internal.Vectors;

/** The weighted sum of a measure over traces of one unit. It keeps nothing per trace but the derivative. */
public record TraceSum(TraceMeasure measure) implements Measure {
    @Override
    public Fit fit(double[][] predicted, Target target) {
        Trace[] traces = traces(target);
        double[] weights = target.weights();
        return new Fit() {
            private double value = Double.NaN;
            private double @Nullable [][] derivative;

            @Override
            public double value() {
                if (Double.isNaN(value)) {
                    value = 0;
                    for (int r = 0; r < traces.length; r++) {
                        value +=
                                weights[r] * measure.at(predicted[r], traces[r]).value();
                    }
                }
                return value;
            }

            @Override
            public double[][] derivative() {
                if (derivative == null) {
                    double[][] result = new double[traces.length][];
                    derivative((trace, r) -> result[r] = trace);
                    derivative = result;
                }
                return derivative;
            }

            @Override
            public void derivative(ObjIntConsumer<double[]> sink) {
                value = 0;
                for (int r = 0; r < traces.length; r++) {
                    TraceMeasure.Local local = measure.at(predicted[r], traces[r]);
                    value += weights[r] * local.value();
                    sink.accept(weighted(local.derivative(), weights[r]), r);
                }
            }

            @Override
            public double[][] curvature(double[][] change, boolean exact) {
                double[][] result = new double[traces.length][];
                Arrays.setAll(
                        result,
                        r -> weighted(measure.at(predicted[r], traces[r]).curvature(change[r], exact), weights[r]));
                return result;
            }
        };
    }

    @Override
    public double size(Target target) {
        Trace[] traces = traces(target);
        double sum = 0;
        for (int r = 0; r < traces.length; r++) {
            sum += target.weights()[r] * measure.size(traces[r]);
        }
        return sum;
    }

    private static double[] weighted(double[] values, double weight) {
        return weight == 1 ? values : Vectors.times(weight, values);
    }

    private static Trace[] traces(Target target) {
        double level = level(target.observed());
        return Arrays.stream(target.observed())
                .map(values -> new Trace(values, target.dt(), target.time(), level))
                .toArray(Trace[]::new);
    }

    /** The median RMS, which a few wild traces do not move, of the traces that hold more than rounding noise. */
    private static double level(double[][] observed) {
        double[] amplitudes = Arrays.stream(observed)
                .mapToDouble(trace -> Math.sqrt(Vectors.dot(trace, trace) / trace.length))
                .sorted()
                .toArray();
        int last = amplitudes.length - 1;
        int first = 0;
        while (amplitudes[first] < 1e-5 * amplitudes[last]) {
            first++;
        }
        return amplitudes[(first + last) / 2];
    }
}
