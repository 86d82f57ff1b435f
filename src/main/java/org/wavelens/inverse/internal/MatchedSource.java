package org.wavelens.inverse.internal;

import static org.wavelens.inverse.internal.Spectra.addCorrelation;
import static org.wavelens.inverse.internal.Spectra.addProduct;
import static org.wavelens.inverse.internal.Spectra.correlation;
import static org.wavelens.inverse.internal.Spectra.over;
import static org.wavelens.inverse.internal.Spectra.product;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wavelens.optim.internal.Vectors;

/**
 * Variable projection of the source: a measure of s P, where s = Σ w P̄ D / (Σ w |P|² + ε) at each frequency. The filter
 * is differentiated with the rest, so the derivatives are exact for any measure and any ε.
 */
public record MatchedSource(Measure measure) implements Measure {
    /** ε, as a share of the predicted power averaged over all frequencies. A single frequency needs none. */
    private static final double WATER_LEVEL = 1e-5;

    @Override
    public Fit fit(double[][] predicted, Target target) {
        return predicted.length == 0 ? measure.fit(predicted, target) : new Projection(measure, predicted, target);
    }

    @Override
    public double size(Target target) {
        return measure.size(target);
    }

    /** The transform of traces with room for a filter of their own length. */
    static RealFft transform(int samples) {
        return RealFft.atLeast(2 * samples);
    }

    /** The filter's numerator and denominator, which may be summed over shots. There must be a trace. */
    static double[][] normalEquations(double[][] predicted, Target target) {
        return normalEquations(spectra(predicted, target), spectra(target.observed(), target), target);
    }

    private static double[][] normalEquations(double[][] p, double[][] d, Target target) {
        return new double[][] {stacked(p, d, target.weights()), levelled(stacked(p, p, target.weights()), target)};
    }

    private static double[][] spectra(double[][] traces, Target target) {
        return target.time()
                ? Arrays.stream(traces)
                        .map(transform(traces[0].length)::forward)
                        .toArray(double[][]::new)
                : traces;
    }

    /** Σ w ā b over the traces. */
    private static double[] stacked(double[][] a, double[][] b, double @Nullable [] weights) {
        double[] sum = new double[a[0].length];
        for (int r = 0; r < a.length; r++) {
            addCorrelation(sum, weights == null ? 1 : weights[r], a[r], b[r]);
        }
        return sum;
    }

    /** The real part plus the water level's share of its mean. This operator is its own transpose. */
    private static double[] levelled(double[] values, Target target) {
        double[] result = new double[values.length];
        double sum = -(values[0] + values[values.length - 2]) / 2;
        for (int k = 0; k < values.length; k += 2) {
            sum += values[k];
        }
        double level = target.time() ? WATER_LEVEL * 2 * sum / (values.length - 2) : 0;
        for (int k = 0; k < values.length; k += 2) {
            result[k] = values[k] + level;
        }
        return result;
    }

    private static final class Projection implements Fit {
        private final Target target;
        private final double[][] p;
        private final double[][] d;
        private final double[] power;
        private final double[] filter;
        private final Fit inner;

        Projection(Measure measure, double[][] predicted, Target target) {
            this.target = target;
            p = spectra(predicted, target);
            d = spectra(target.observed(), target);
            double[][] equations = normalEquations(p, d, target);
            power = equations[1];
            filter = over(equations[0], power);
            double[][] matched = new double[p.length][];
            for (int r = 0; r < p.length; r++) {
                matched[r] = trace(product(filter, p[r]), target);
            }
            inner = measure.fit(matched, target);
        }

        private static double[] trace(double[] spectrum, Target target) {
            int samples = target.observed()[0].length;
            return target.time() ? transform(samples).inverse(spectrum, samples) : spectrum;
        }

        @Override
        public double value() {
            return inner.value();
        }

        @Override
        public double[][] derivative() {
            return traces(pulled(spectra(inner.derivative(), target), new double[filter.length]));
        }

        /** The transposed derivative of s P, applied to y; {@code extra} is added to Σ P̄ y. */
        private double[][] pulled(double[][] y, double[] extra) {
            double[] back = over(Vectors.mix(1, stacked(p, y, null), 1, extra), power);
            double[] drain = levelled(correlation(back, filter), target);
            double[][] result = new double[p.length][];
            for (int r = 0; r < p.length; r++) {
                result[r] = addCorrelation(correlation(filter, y[r]), target.weights()[r], back, d[r]);
                addProduct(result[r], -2 * target.weights()[r], drain, p[r]);
            }
            return result;
        }

        @Override
        public double[][] curvature(double[][] change, boolean exact) {
            double[] weights = target.weights();
            double[][] dp = spectra(change, target);
            double[] dPower = levelled(Vectors.times(2, stacked(p, dp, weights)), target);
            double[] dFilter = over(addProduct(stacked(dp, d, weights), -1, filter, dPower), power);
            double[][] dMatched = new double[p.length][];
            Arrays.setAll(dMatched, r -> trace(addProduct(product(filter, dp[r]), 1, dFilter, p[r]), target));
            double[][] dy = spectra(inner.curvature(dMatched, exact), target);
            if (!exact) {
                return traces(pulled(dy, new double[filter.length]));
            }
            double[][] y = spectra(inner.derivative(), target);
            double[] back = over(stacked(p, y, null), power);
            double[][] result = pulled(dy, addProduct(stacked(dp, y, null), -1, back, dPower));
            double[] drain = levelled(correlation(back, filter), target);
            double[] dDrain = levelled(correlation(back, dFilter), target);
            for (int r = 0; r < p.length; r++) {
                addCorrelation(result[r], 1, dFilter, y[r]);
                addProduct(result[r], -2 * weights[r], dDrain, p[r]);
                addProduct(result[r], -2 * weights[r], drain, dp[r]);
            }
            return traces(result);
        }

        private double[][] traces(double[][] spectra) {
            return Arrays.stream(spectra).map(one -> trace(one, target)).toArray(double[][]::new);
        }
    }
}
