package org.wavelens.spark;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.wavelens.inverse.Problem;
import org.wavelens.io.Marmousi;
import org.wavelens.model.Model;
import org.wavelens.model.Perturbation;
import org.wavelens.survey.Data;
import org.wavelens.survey.Survey;
import org.wavelens.survey.Wavelet;
import org.wavelens.wave.Simulation;

/** Times a Marmousi-II gradient on two one-core executors and on two threads, in turn. See src/spark-test/overhead. */
final class Overhead {
    private static final int WARM_UP = 2;

    private Overhead() {}

    public static void main(String[] arguments) throws Exception {
        int shots = Integer.parseInt(arguments[1]);
        double seconds = Double.parseDouble(arguments[2]);
        int rounds = Integer.parseInt(arguments[3]);
        Marmousi marmousi = Marmousi.load();
        Survey all = marmousi.survey();
        Survey survey = all.select(
                IntStream.range(0, shots).map(i -> i * all.size() / shots).toArray());
        Simulation threads = Simulation.time(survey, Wavelet.ricker(4), seconds)
                .freeSurface()
                .threads(2);
        Data observed = threads.run(marmousi.truth());
        Model model = marmousi.smooth();
        double[] ratios = new double[rounds];
        try (Standalone cluster = Standalone.start(Path.of(arguments[0]));
                Spark spark = Spark.cluster(cluster.url(), Map.of("spark.executor.memory", "4g"))) {
            Problem here = Problem.of(threads, observed);
            Problem there = Problem.of(threads.on(spark), observed);
            for (int round = -WARM_UP; round < rounds; round++) {
                long start = System.nanoTime();
                Perturbation expected = here.gradient(model);
                long middle = System.nanoTime();
                Perturbation actual = there.gradient(model);
                long end = System.nanoTime();
                if (!actual.equals(expected)) {
                    throw new AssertionError("The gradients differ");
                }
                System.out.printf(
                        "threads %.2f s, Spark %.2f s%s%n",
                        (middle - start) * 1e-9, (end - middle) * 1e-9, round < 0 ? " (warm-up)" : "");
                if (round >= 0) {
                    ratios[round] = (double) (end - middle) / (middle - start);
                }
            }
        }
        Arrays.sort(ratios);
        System.out.printf(
                "%s, %d shots of %s s: Spark / threads = %.3f (median of %d, from %.3f to %.3f)%n",
                marmousi.name(), shots, seconds, ratios[rounds / 2], rounds, ratios[0], ratios[rounds - 1]);
    }
}
