package org.wavelens.inverse.internal;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.wavelens.internal.Require;
import org.wavelens.optim.internal.Vectors;
import org.wavelens.survey.Data;
import org.wavelens.survey.Wavelet;
import org.wavelens.wave.internal.Linearization;
import org.wavelens.wave.internal.Settings;
import org.wavelens.wave.internal.Slot;
import org.wavelens.wave.internal.Task;
import org.wavelens.wave.internal.Use;

/** The one wavelet that best explains all shots at a model. */
public final class SourceEstimate {
    /** The estimate may start this many periods before t = 0, or before the simulation's wavelet. */
    private static final double LEAD = 2;
    /** Ends weaker than this share of the peak are dropped. */
    private static final double TAIL = 1e-3;

    private static final int LONGEST = 1 << 16;

    private SourceEstimate() {}

    public static Wavelet of(Linearization point, WeightedTerm term, Data observed) {
        Settings settings = point.settings();
        int length = settings.isTime()
                ? MatchedSource.transform(settings.dataSamples()).length() + 2
                : 2 * settings.frequencies.length;
        Task task = in -> {
            double[][] predicted = in.part().forward(in.work());
            double[][] sums = new double[2][length];
            for (int s = 0; s < predicted.length; s++) {
                Slot slot = in.slots().get(s);
                WeightedTerm.Window window =
                        term.window(slot.shot(), in.observed().get(s));
                if (window.isEmpty()) {
                    continue;
                }
                double[][] equations = MatchedSource.normalEquations(
                        window.cut(predicted[s]), window.target(in.observed().get(s)));
                int first = 2 * Math.max(0, slot.frequency());
                for (int k = 0; k < equations[0].length; k++) {
                    sums[0][first + k] += equations[0][k];
                    sums[1][first + k] += equations[1][k];
                }
            }
            return sums;
        };
        double[][] sums = point.sum(new Linearization.Step("Source estimate", Use.MODELLING, 1, task), observed);
        double[] filter = Spectra.over(sums[0], sums[1]);
        Require.that(
                Arrays.stream(filter).anyMatch(value -> value != 0),
                "No source can be estimated: the observed or the predicted data is zero wherever the weights are not");
        return settings.isTime() ? filtered(settings, filter) : through(settings, filter);
    }

    private static Wavelet filtered(Settings settings, double[] filter) {
        Wavelet guess = settings.requireWavelet();
        RealFft fft = MatchedSource.transform(settings.dataSamples());
        int n = fft.length();
        double dt = settings.dataInterval();
        double[] spectrum = new double[filter.length];
        for (int k = 0; k <= n / 2; k++) {
            System.arraycopy(guess.spectrum(k / (n * dt)), 0, spectrum, 2 * k, 2);
        }
        double[] periodic = fft.inverse(Spectra.product(filter, spectrum), n);
        int lead = (int) Math.min(n / 2.0, (LEAD / guess.peakFrequency() - Math.min(0, guess.start())) / dt);
        double[] samples = new double[lead + settings.dataSamples()];
        Arrays.setAll(samples, i -> periodic[Math.floorMod(i - lead, n)] / dt);
        double least = TAIL * Arrays.stream(samples).map(Math::abs).max().orElseThrow();
        int first = 0;
        int last = samples.length - 1;
        while (Math.abs(samples[first]) < least) {
            first++;
        }
        while (Math.abs(samples[last]) < least) {
            last--;
        }
        // A cut is a step, whose broad spectrum would call for a finer grid: fade out over a period instead.
        int fade = (int) Math.min(n, Math.ceil(1 / (guess.peakFrequency() * dt)));
        double[] kept = new double[last - first + 1 + 2 * fade];
        for (int i = 0; i < kept.length; i++) {
            double ramp = StrictMath.sin(Math.PI / 2 * Math.min(1, (double) Math.min(i, kept.length - 1 - i) / fade));
            kept[i] = ramp * ramp * periodic[Math.floorMod(first - fade + i - lead, n)] / dt;
        }
        return Wavelet.of(kept, dt).delayed((first - fade - lead) * dt);
    }

    /** A sum of tapered sinusoids around t = 0 whose spectrum passes through the estimate at each frequency. */
    private static Wavelet through(Settings settings, double[] filter) {
        double[] hertz = settings.frequencies;
        double[] wanted = filter;
        if (settings.wavelet != null) {
            double[] guess = new double[filter.length];
            for (int f = 0; f < hertz.length; f++) {
                System.arraycopy(settings.wavelet.spectrum(hertz[f]), 0, guess, 2 * f, 2);
            }
            wanted = Spectra.product(filter, guess);
        }
        double[] sorted = Arrays.stream(hertz).sorted().toArray();
        double gap = sorted[0];
        for (int f = 1; f < sorted.length; f++) {
            gap = Math.min(gap, sorted[f] - sorted[f - 1]);
        }
        double dt = 1 / (8 * sorted[sorted.length - 1]);
        int half = (int) Math.min(LONGEST, Math.ceil(1 / (gap * dt)));
        double[][] waves = new double[filter.length][2 * half + 1];
        double[][] tapered = new double[filter.length][2 * half + 1];
        for (int j = 0; j < waves.length; j++) {
            for (int i = -half; i <= half; i++) {
                double phase = 2 * Math.PI * hertz[j / 2] * i * dt;
                waves[j][half + i] = dt * (j % 2 == 0 ? StrictMath.cos(phase) : -StrictMath.sin(phase));
                tapered[j][half + i] = waves[j][half + i] * (1 + StrictMath.cos(Math.PI * i / half));
            }
        }
        double[][] gram = new double[waves.length][waves.length];
        for (int j = 0; j < waves.length; j++) {
            double[] wave = waves[j];
            Arrays.setAll(gram[j], l -> Vectors.dot(wave, tapered[l]));
        }
        double[] amounts = new SingularValueDecomposition(new Array2DRowRealMatrix(gram, false))
                .getSolver()
                .solve(new ArrayRealVector(wanted))
                .toArray();
        double[] samples = new double[2 * half + 1];
        for (int j = 0; j < waves.length; j++) {
            samples = Vectors.mix(1, samples, amounts[j], tapered[j]);
        }
        return Wavelet.of(samples, dt).delayed(-half * dt);
    }
}
