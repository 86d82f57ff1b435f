package org.wavelens.inverse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Require;
import org.wavelens.inverse.internal.MatchedSource;
import org.wavelens.inverse.internal.Measure;
import org.wavelens.inverse.internal.WeightedTerm;
import org.wavelens.survey.Data;
import org.wavelens.survey.Shot;
import org.wavelens.survey.Survey;

/** The observed data of a problem, with the way in which a prediction is compared with it. */
final class DataFit {
    final Data observed;
    final Misfit misfit;
    final Weights weights;
    final boolean estimatesSource;
    /** The number of each shot in the survey that the user posed the problem for. */
    private final int[] shotNumbers;
    /** The data before encoding, whose scale does not change with the code. */
    private final @Nullable DataFit unencoded;

    private volatile double scale = Double.NaN;

    DataFit(Data observed) {
        this(
                observed,
                Misfit.leastSquares(),
                Weights.NONE,
                false,
                all(observed.survey().size()),
                null);
    }

    private DataFit(
            Data observed,
            Misfit misfit,
            Weights weights,
            boolean estimatesSource,
            int[] shotNumbers,
            @Nullable DataFit unencoded) {
        misfit.requireDomain(observed.isTime());
        weights.requireSuit(observed);
        this.observed = observed;
        this.misfit = misfit;
        this.weights = weights;
        this.estimatesSource = estimatesSource;
        this.shotNumbers = shotNumbers;
        this.unencoded = unencoded;
    }

    private static int[] all(int count) {
        return IntStream.range(0, count).toArray();
    }

    DataFit using(Misfit other) {
        return new DataFit(observed, other, weights, estimatesSource, shotNumbers, null);
    }

    DataFit estimatingSource() {
        return new DataFit(observed, misfit, weights, true, shotNumbers, null);
    }

    DataFit weighted(Weights more) {
        DataFit result = new DataFit(observed, misfit, weights.times(more), estimatesSource, shotNumbers, null);
        WeightedTerm term = result.term();
        Survey survey = observed.survey();
        boolean anyLeft = IntStream.range(0, survey.size())
                .anyMatch(shot -> IntStream.range(0, survey.traces(shot))
                        .anyMatch(trace -> Arrays.stream(term.weights(shot, trace, samples()))
                                .anyMatch(w -> w > 0)));
        Require.that(
                anyLeft, "The weights (%s) mute all the data; offsets are metres and times seconds", result.weights);
        return result;
    }

    private int samples() {
        return observed.isTime() ? observed.samples() : 1;
    }

    DataFit select(int... shots) {
        Data selected = observed.select(shots);
        int[] numbers = Arrays.stream(shots).map(shot -> shotNumbers[shot]).toArray();
        return new DataFit(selected, misfit, weights, estimatesSource, numbers, null);
    }

    /** Other data of the same shots, or of some of them, which are recognized by their positions. */
    DataFit withData(Data data) {
        int[] numbers = new int[data.survey().size()];
        Arrays.setAll(numbers, index -> {
            Shot shot = data.survey().shot(index);
            int match = IntStream.concat(IntStream.of(index), IntStream.range(0, shotNumbers.length))
                    .filter(i ->
                            i < shotNumbers.length && isAt(observed.survey().shot(i), shot))
                    .findFirst()
                    .orElse(-1);
            Require.that(
                    match >= 0 || numbers.length == shotNumbers.length || !weights.differsBetweenShots(),
                    "Shot %s of the new data is not one of those that the weights (%s) belong to",
                    index,
                    weights);
            return shotNumbers[match >= 0 ? match : Math.min(index, shotNumbers.length - 1)];
        });
        return new DataFit(data, misfit, weights, estimatesSource, numbers, null);
    }

    private static boolean isAt(Shot a, Shot b) {
        return a.sources().equals(b.sources()) && a.receivers().equals(b.receivers());
    }

    /** The shots of a survey, fired in groups with random signs, and their data summed alike. */
    DataFit encoded(Survey survey, long seed, int supershots) {
        requireEncodable(survey, supershots);
        SplittableRandom random = new SplittableRandom(seed);
        double[] signs = new double[survey.size()];
        Arrays.setAll(signs, shot -> random.nextBoolean() ? 1 : -1);
        List<Shot> shots = new ArrayList<>();
        for (int shot = 0; shot < signs.length; shot++) {
            Shot signed = survey.shot(shot).times(signs[shot]);
            if (shot < supershots) {
                shots.add(signed);
            } else {
                shots.set(shot % supershots, shots.get(shot % supershots).plus(signed));
            }
        }
        IntFunction<double[]> sums = group -> {
            double[] sum = observed.toDoubleArray(group);
            Arrays.setAll(sum, i -> signs[group] * sum[i]);
            for (int shot = group + supershots; shot < signs.length; shot += supershots) {
                double[] values = observed.toDoubleArray(shot);
                for (int i = 0; i < sum.length; i++) {
                    sum[i] += signs[shot] * values[i];
                }
            }
            return sum;
        };
        Data data = observed.isTime()
                ? Data.traces(survey.withShots(shots), observed.dt(), observed.samples(), sums)
                : Data.spectra(survey.withShots(shots), observed.frequencies(), sums);
        return new DataFit(data.withValidFrom(observed::validFrom), misfit, weights, false, all(supershots), this);
    }

    private void requireEncodable(Survey survey, int supershots) {
        Require.that(
                supershots >= 1 && supershots <= survey.size(),
                "%s shots make 1 to %s supershots, not %s",
                survey.size(),
                survey.size(),
                supershots);
        refuseEncoding(!misfit.isLeastSquares(), "the " + misfit + " misfit is not least squares");
        refuseEncoding(estimatesSource, "the source is estimated for each shot");
        refuseEncoding(weights.differsBetweenShots(), "the weights (" + weights + ") differ between shots");
        for (int shot = 1; shot < survey.size(); shot++) {
            refuseEncoding(
                    !survey.shot(shot).receivers().equals(survey.shot(0).receivers()),
                    "shots 0 and " + shot + " have different receivers");
            refuseEncoding(
                    !Arrays.equals(observed.validFrom(shot), observed.validFrom(0)),
                    "shots 0 and " + shot + " have different dead traces or delays");
        }
    }

    private static void refuseEncoding(boolean wrong, String reason) {
        Require.that(!wrong, "Shots cannot be encoded and fired together: %s. Use mini-batches of shots", reason);
    }

    WeightedTerm term() {
        Measure measure = estimatesSource ? new MatchedSource(misfit.measure()) : misfit.measure();
        return new WeightedTerm(measure, weights.weighting(), weights.isTimed(), observed, shotNumbers);
    }

    double scale() {
        if (Double.isNaN(scale)) {
            scale = unencoded == null ? term().size(observed) : unencoded.scale();
        }
        return scale;
    }

    @Nullable
    String whyNotPlain() {
        if (!misfit.isLeastSquares()) {
            return "it uses the " + misfit + " misfit";
        }
        if (!weights.isNone() || estimatesSource) {
            return estimatesSource ? "it estimates the source" : "its data is weighted (" + weights + ")";
        }
        boolean gaps = IntStream.range(0, shotNumbers.length)
                .anyMatch(shot -> Arrays.stream(observed.validFrom(shot))
                        .anyMatch(from -> observed.isTime() ? from > 0 : Double.isInfinite(from)));
        return gaps ? "its data has dead or delayed traces" : null;
    }

    void fingerprint(Fingerprint print) {
        misfit.fingerprint(print, observed);
        print.value(estimatesSource);
        WeightedTerm term = term();
        for (int shot = 0; shot < shotNumbers.length; shot++) {
            print.numbers(observed.toDoubleArray(shot));
            print.numbers(observed.validFrom(shot));
            for (int trace = 0; !weights.isNone() && trace < observed.survey().traces(shot); trace++) {
                print.rounded(term.weights(shot, trace, samples()));
            }
        }
    }

    @Override
    public String toString() {
        return misfit
                + (weights.isNone() ? "" : ", weighted by " + weights)
                + (estimatesSource ? ", estimating the source" : "");
    }
}
