package org.wavelens.optim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.wavelens.optim.internal.LinearCg;
import org.wavelens.optim.internal.Vectors;

class OptimizerTest {
    private static final List<Optimizer> SEARCHING = List.of(
            Optimizer.steepestDescent(),
            Optimizer.conjugateGradient(),
            Optimizer.lbfgs(),
            Optimizer.gaussNewton(),
            Optimizer.newton());

    /** Rosenbrock's valley in each pair of variables, as ½ ‖r‖² with r = (10 (y − x²), 1 − x). */
    private record Rosenbrock(double scale) implements Objective {
        @Override
        public double evaluate(double[] x, double[] gradient) {
            double sum = 0;
            for (int i = 0; i < x.length; i += 2) {
                double valley = 10 * (x[i + 1] - x[i] * x[i]);
                gradient[i] = scale * (-20 * x[i] * valley - (1 - x[i]));
                gradient[i + 1] = scale * 10 * valley;
                sum += valley * valley + (1 - x[i]) * (1 - x[i]);
            }
            return scale * sum / 2;
        }

        @Override
        public double[] gaussNewtonTimes(double[] x, double[] v) {
            double[] product = new double[x.length];
            for (int i = 0; i < x.length; i += 2) {
                double valley = -20 * x[i] * v[i] + 10 * v[i + 1];
                product[i] = scale * (-20 * x[i] * valley + v[i]);
                product[i + 1] = scale * 10 * valley;
            }
            return product;
        }
    }

    /** ½ Σ (i + 1)² (xᵢ − 1)². */
    private record Bowl(boolean preconditioned) implements Objective {
        @Override
        public double evaluate(double[] x, double[] gradient) {
            double[] offset = Arrays.stream(x).map(value -> value - 1).toArray();
            System.arraycopy(gaussNewtonTimes(x, offset), 0, gradient, 0, x.length);
            return Vectors.dot(offset, gradient) / 2;
        }

        @Override
        public double[] gaussNewtonTimes(double[] x, double[] v) {
            Arrays.setAll(x, i -> (i + 1) * (i + 1) * v[i]);
            return x;
        }

        @Override
        public double[] precondition(double[] gradient) {
            Arrays.setAll(gradient, i -> preconditioned ? 7 * gradient[i] / (i + 1) / (i + 1) : gradient[i]);
            return gradient;
        }
    }

    private static double[] valleyStart() {
        return new double[] {-1.2, 1};
    }

    @Test
    void eachCrossesRosenbrocksValley() {
        int[] allowed = {20_000, 100, 50, 50, 50};
        for (int k = 0; k < allowed.length; k++) {
            Minimum found = SEARCHING.get(k).minimize(new Rosenbrock(1), valleyStart(), allowed[k]);
            assertThat(found.point()).as("%s", SEARCHING.get(k)).containsExactly(new double[] {1, 1}, within(1e-5));
            assertThat(found.values()).isSortedAccordingTo((a, b) -> Double.compare(b, a));
        }
        assertThat(Optimizer.adam()
                        .minimize(new Rosenbrock(1), valleyStart(), 8000)
                        .point())
                .containsExactly(new double[] {1, 1}, within(1e-2));
    }

    @Test
    void eachSolvesBealesFunction() {
        double[] targets = {1.5, 2.25, 2.625};
        Objective beale = (x, gradient) -> {
            double sum = 0;
            for (int k = 1; k <= 3; k++) {
                double residual = targets[k - 1] - x[0] + x[0] * Math.pow(x[1], k);
                gradient[0] += 2 * residual * (Math.pow(x[1], k) - 1);
                gradient[1] += 2 * residual * x[0] * k * Math.pow(x[1], k - 1);
                sum += residual * residual;
            }
            return sum;
        };
        for (Optimizer optimizer :
                List.of(SEARCHING.get(0), SEARCHING.get(1), SEARCHING.get(2), Optimizer.newton(), Optimizer.adam())) {
            assertThat(optimizer.minimize(beale, new double[] {1, 1}, 5000).point())
                    .as("%s", optimizer)
                    .containsExactly(new double[] {3, 0.5}, within(1e-3));
        }
    }

    @Test
    void lbfgsUsuallyAcceptsItsFirstTrial() {
        double[] start = new double[100];
        Arrays.setAll(start, i -> i % 2 == 0 ? -1.2 + 0.005 * i : 1);
        Minimum found = Optimizer.lbfgs().minimize(new Rosenbrock(1), start, 1000);
        assertThat(found.value()).isLessThan(1e-15);
        assertThat(found.evaluations()).isLessThan((int) (1.3 * found.iterations()));
    }

    @Test
    void theFunctionsScaleChangesNothing() {
        for (Optimizer optimizer : List.of(
                SEARCHING.get(0),
                SEARCHING.get(1),
                SEARCHING.get(2),
                SEARCHING.get(3),
                SEARCHING.get(4),
                Optimizer.adam())) {
            double[] plain =
                    optimizer.minimize(new Rosenbrock(1), valleyStart(), 12).point();
            for (double scale : new double[] {0x1p-200, 0x1p200}) {
                assertThat(optimizer
                                .minimize(new Rosenbrock(scale), valleyStart(), 12)
                                .point())
                        .as("%s", optimizer)
                        .containsExactly(plain);
            }
        }
    }

    @Test
    void anExactPreconditionerSolvesAQuadraticAtOnce() {
        for (Optimizer optimizer : SEARCHING) {
            assertThat(optimizer.minimize(new Bowl(true), new double[30], 2).value())
                    .as("%s", optimizer)
                    .isLessThan(1e-12);
            assertThat(optimizer.minimize(new Bowl(false), new double[30], 2).value())
                    .isGreaterThan(1e-3);
        }
    }

    @Test
    void boundsAreKeptAndTheConstrainedMinimumIsFound() {
        for (Optimizer optimizer : SEARCHING) {
            Minimum found = optimizer.minimize(
                    new Rosenbrock(1), valleyStart(), 5000, new double[] {-2, -2}, new double[] {0.5, 2});
            assertThat(found.path()).allMatch(x -> x[0] <= 0.5);
            assertThat(found.point()).as("%s", optimizer).containsExactly(new double[] {0.5, 0.25}, within(1e-7));
        }
    }

    @Test
    void invalidAndNonFiniteTrialsAreShortened() {
        Objective notANumber = (x, gradient) -> {
            gradient[0] = 1 - 0.01 / x[0];
            return x[0] - 0.01 * Math.log(x[0]);
        };
        Objective throwing = (x, gradient) -> {
            if (x[0] <= 0) {
                throw new IllegalArgumentException("Not positive");
            }
            return notANumber.evaluate(x, gradient);
        };
        for (Objective objective : List.of(notANumber, throwing)) {
            for (Optimizer optimizer :
                    List.of(SEARCHING.get(0), SEARCHING.get(1), SEARCHING.get(2), Optimizer.newton())) {
                assertThat(optimizer
                                .firstStep(100)
                                .minimize(objective, new double[] {1}, 100)
                                .point()[0])
                        .isCloseTo(0.01, within(1e-7));
            }
            assertThat(Optimizer.adam()
                            .firstStep(5)
                            .minimize(objective, new double[] {1}, 3)
                            .path())
                    .hasSize(4)
                    .allMatch(x -> x[0] > 0);
        }
    }

    @Test
    void cappedStepsAreAcceptedAndPairsWithoutCurvatureSkipped() {
        Objective concaveAtFirst = (x, gradient) -> {
            gradient[0] = -Math.sin(x[0]);
            return Math.cos(x[0]);
        };
        Optimizer capped = Optimizer.lbfgs().firstStep(0.1).maxStep(0.1);
        Minimum early = capped.minimize(concaveAtFirst, new double[] {0.1}, 10);
        assertThat(early.point()[0]).isCloseTo(1.1, within(1e-12));
        assertThat(early.evaluations()).isEqualTo(11);
        assertThat(capped.minimize(concaveAtFirst, new double[] {0.1}, 60).point()[0])
                .isCloseTo(Math.PI, within(1e-7));
    }

    @Test
    void newtonLeavesASaddle() {
        Objective wells = (x, gradient) -> {
            gradient[0] = x[0] * x[0] * x[0] - x[0];
            gradient[1] = x[1];
            return Math.pow(x[0], 4) / 4 - x[0] * x[0] / 2 + x[1] * x[1] / 2;
        };
        assertThat(Optimizer.newton()
                        .forcing(0)
                        .minimize(wells, new double[] {0.01, 1}, 50)
                        .point())
                .containsExactly(new double[] {1, 0}, within(1e-7));
    }

    @Test
    void saysWhyItStopped() {
        Minimum atSolution = Optimizer.lbfgs().minimize(new Rosenbrock(1), new double[] {1, 1}, 10);
        assertThat(atSolution.stopReason()).isEqualTo(StopReason.CONVERGED);
        assertThat(atSolution.evaluations()).isOne();
        assertThat(Optimizer.lbfgs()
                        .minimize(new Rosenbrock(1), valleyStart(), 3)
                        .stopReason())
                .isEqualTo(StopReason.ITERATIONS);
        Objective wrongGradient = (x, gradient) -> {
            gradient[0] = -2 * x[0];
            return x[0] * x[0];
        };
        Minimum stuck = Optimizer.lbfgs().minimize(wrongGradient, new double[] {1}, 10);
        assertThat(stuck.stopReason()).isEqualTo(StopReason.NO_DECREASE);
        assertThat(stuck.point()).containsExactly(1);
    }

    @Test
    void refusesWhatDoesNotApply() {
        assertThatThrownBy(() -> Optimizer.adam().memory(3)).hasMessageContaining("only to lbfgs()");
        assertThatThrownBy(() -> Optimizer.lbfgs().minimize((x, g) -> Double.NaN, new double[1], 1))
                .hasMessageContaining("not finite at the start");
        Objective slope = (x, gradient) -> {
            gradient[0] = 1;
            return x[0];
        };
        assertThatThrownBy(() -> Optimizer.gaussNewton().minimize(slope, new double[1], 1))
                .hasMessageContaining("gaussNewtonTimes");
    }

    @Test
    void linearCgIsExactAfterAsManyStepsAsEigenvaluesAndStopsAtNegativeCurvature() {
        double[] b = {1, 1, 1};
        LinearCg cg = new LinearCg(v -> new double[] {v[0], 2 * v[1], 4 * v[2]}, v -> v, b).solve(10, 1e-12);
        assertThat(cg.iterations()).isEqualTo(3);
        assertThat(cg.solution()).containsExactly(new double[] {1, 0.5, 0.25}, within(1e-12));
        LinearCg indefinite = new LinearCg(v -> new double[] {v[0], 2 * v[1], -v[2]}, v -> v, b).solve(10, 0);
        assertThat(indefinite.metNegativeCurvature()).isTrue();
        assertThat(Vectors.dot(indefinite.solution(), b)).isPositive();
    }
}
