package org.wavelens.inverse.internal;

import java.util.Arrays;
import org.wavelens.wave.internal.Observed;
import org.wavelens.wave.internal.Slot;

/** ½ weight Σ Δd² over the valid samples; the weight is the sample interval in time. */
public record SquaredResidual(double weight, boolean time) implements DataTerm {
    @Override
    public Fit fit(Slot slot, double[] predicted, Observed observed) {
        double[] residual = new double[predicted.length];
        Arrays.setAll(residual, i -> predicted[i] - observed.values()[i]);
        double[] derivative = weighted(residual, observed);
        return new Fit() {
            @Override
            public double value() {
                double sum = 0;
                for (int i = 0; i < residual.length; i++) {
                    sum += residual[i] * derivative[i];
                }
                return sum / 2;
            }

            @Override
            public double[] derivative() {
                return derivative;
            }

            @Override
            public double[] curvature(double[] change) {
                return weighted(change, observed);
            }
        };
    }

    private double[] weighted(double[] values, Observed observed) {
        int samples = values.length / observed.validFrom().length;
        double[] result = new double[values.length];
        for (int trace = 0; trace < observed.validFrom().length; trace++) {
            double from = observed.validFrom()[trace];
            int first = (int) Math.min(samples, time || Double.isInfinite(from) ? Math.ceil(from / weight - 1e-6) : 0);
            for (int i = trace * samples + first; i < (trace + 1) * samples; i++) {
                result[i] = weight * values[i];
            }
        }
        return result;
    }
}
