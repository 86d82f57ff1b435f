package org.wavelens.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wavelens.model.Parameter.C11;
import static org.wavelens.model.Parameter.C13;
import static org.wavelens.model.Parameter.C33;
import static org.wavelens.model.Parameter.EPSILON;
import static org.wavelens.model.Parameter.IP;
import static org.wavelens.model.Parameter.LAMBDA;
import static org.wavelens.model.Parameter.MU;
import static org.wavelens.model.Parameter.RHO;
import static org.wavelens.model.Parameter.VP;
import static org.wavelens.model.Parameter.VS;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;
import org.wavelens.model.Parameterization;
import org.wavelens.model.Perturbation;
import org.wavelens.survey.Data;
import org.wavelens.survey.Points;
import org.wavelens.survey.Survey;
import org.wavelens.wave.Simulation;

class RegularizerTest {
    private static final Grid GRID = Grid.of(13, 9, 10);

    private static Field rough(double mean, long seed) {
        return Field.random(GRID, seed).times(0.03).plus(1).times(mean);
    }

    private static Model marine(long seed) {
        Field solid = Field.of(GRID, (x, z) -> z > 15 ? 1 : 0);
        return Model.elastic(rough(3000, seed), rough(1500, seed + 1).times(solid), rough(2000, seed + 2));
    }

    private static Model shale(long seed) {
        return Model.vti(rough(3000, seed), rough(0.2, seed + 1), rough(0.05, seed + 2));
    }

    record Case(Regularizer regularizer, Model model, List<Parameter> free) {
        double value(Model at) {
            return regularizer.at(at, free, 2).stream()
                    .mapToDouble(Regularizer.Term::value)
                    .sum();
        }

        double slope(Perturbation v) {
            Parameterization chain = Parameterization.of(model, free);
            return regularizer.at(model, free, 2).stream()
                    .mapToDouble(term -> term.gradient(chain).dot(v))
                    .sum();
        }

        double bend(Perturbation u, Perturbation v, boolean exact) {
            Parameterization chain = Parameterization.of(model, free);
            return regularizer.at(model, free, 2).stream()
                    .mapToDouble(term -> term.curvature(chain, u, exact).dot(v))
                    .sum();
        }

        Perturbation random(long seed) {
            return Perturbation.of(
                    GRID,
                    free,
                    new Random(seed)
                            .doubles((long) GRID.cells() * free.size(), -1, 1)
                            .toArray());
        }

        @Override
        public String toString() {
            return regularizer + " in " + free;
        }
    }

    private static List<Regularizer> kinds(Model reference) {
        return List.of(
                Regularizer.tikhonov(1).vertical(0.3),
                Regularizer.tikhonov(1).from(reference.resampled(5)),
                Regularizer.totalVariation(1).weighted(rough(1, 9)),
                Regularizer.prior(1, reference, rough(2, 9)));
    }

    static List<Case> cases() {
        List<Case> cases = new ArrayList<>();
        for (Regularizer kind : kinds(marine(4))) {
            cases.add(new Case(kind, marine(1), List.of(VP, VS, RHO)));
            cases.add(new Case(kind.on(VP, VS), marine(1), List.of(LAMBDA, MU, RHO)));
        }
        kinds(shale(4)).forEach(kind -> cases.add(new Case(kind.on(VP, EPSILON), shale(1), List.of(C11, C13, C33))));
        return cases;
    }

    @ParameterizedTest
    @MethodSource("cases")
    void derivativesPassTheTaylorTestInAnyParameterization(Case posed) {
        Perturbation v = posed.random(1);
        Perturbation u = posed.random(2);
        double value = posed.value(posed.model());
        double[] first = new double[2];
        double[] second = new double[2];
        for (int k = 0; k < 2; k++) {
            double h = k == 0 ? 1e-4 : 1e-5;
            // On one side, terms of odd and even order may cancel.
            for (double step : new double[] {h, -h}) {
                double remainder = posed.value(posed.model().perturbed(v.times(step))) - value - step * posed.slope(v);
                first[k] += Math.abs(remainder);
                second[k] += Math.abs(remainder - step * step * posed.bend(v, v, true) / 2);
            }
        }
        assertThat(Math.log10(first[0] / first[1])).isCloseTo(2, within(0.02));
        assertThat(second[1]).isLessThan(second[0] * Math.pow(10, -2.8) + 1e-13 * value);
        assertThat(posed.bend(u, v, true)).isCloseTo(posed.bend(v, u, true), withinPercentage(1e-8));
        assertThat(posed.bend(u, v, false)).isCloseTo(posed.bend(v, u, false), withinPercentage(1e-8));
        assertThat(posed.bend(u, u, false)).isPositive();
    }

    private static Problem problem(double amplitude) {
        Survey survey = Survey.of(Points.of(0, 0), Points.of(10, 0));
        Data data = Data.spectra(survey, new double[] {5}, shot -> new double[] {amplitude, amplitude});
        return Problem.of(Simulation.frequency(survey, 5), data).parameters(VP);
    }

    @Test
    void valuesMatchClosedFormsOnAnyGrid() {
        for (Grid grid : List.of(Grid.of(200, 200, 5), Grid.of(100, 100, 10))) {
            Model flat = Model.acoustic(grid, 2000, 1000);
            Model ramp = flat.perturbed(Perturbation.of(VP, Field.of(grid, (x, z) -> 0.4 * z / 1000)));
            Model step = flat.perturbed(Perturbation.of(VP, Field.of(grid, (x, z) -> z < 500 ? 0 : 0.4)));
            Problem variation = problem(1).regularized(Regularizer.totalVariation(1, 1e-4));
            assertThat(problem(1).regularized(Regularizer.tikhonov(1)).regularization(ramp))
                    .isCloseTo(0.08, withinPercentage(1.1));
            assertThat(variation.regularization(ramp)).isCloseTo(0.4, withinPercentage(1.1));
            assertThat(variation.regularization(step)).isCloseTo(0.4, withinPercentage(0.01));
            Regularizer prior = Regularizer.prior(1, flat.resampled(25), Field.constant(Grid.of(3, 3, 500), 3));
            assertThat(problem(1).regularized(prior).regularization(step))
                    .isCloseTo(9 * 0.16 / 4, withinPercentage(1e-6));
        }
    }

    @Test
    void strengthsFollowTheDataUnlessAbsoluteAndAddUp() {
        Regularizer smooth = Regularizer.tikhonov(0.5);
        double unit = problem(1).regularized(smooth).regularization(marine(1));
        assertThat(problem(1e-12).regularized(smooth).regularization(marine(1)))
                .isCloseTo(1e-24 * unit, withinPercentage(1e-4));
        assertThat(problem(2).regularized(smooth.absolute()).regularized(smooth).regularization(marine(1)))
                .isCloseTo(5 * unit, withinPercentage(1e-9));
    }

    @Test
    void onlyThePriorDecaysAndOnlyWhenProgressStalls() {
        Regularizer prior = Regularizer.prior(1, marine(4));
        Problem decaying = problem(1).regularized(prior);
        Problem constant = problem(1).regularized(prior.constant());
        double value = constant.regularization(marine(1));
        assertThat(decaying.withPriorFactor(0.25).regularization(marine(1))).isEqualTo(value / 4);
        assertThat(constant.withPriorFactor(0.25).regularization(marine(1))).isEqualTo(value);
        assertThat(List.of(decaying.hasDecayingPrior(), constant.hasDecayingPrior()))
                .containsExactly(true, false);
        assertThat(Problem.nextPriorFactor(1, 1e-25, 0.9e-25)).isEqualTo(1);
        assertThat(Problem.nextPriorFactor(1, 1e-25, 0.99e-25)).isEqualTo(0.5);
        assertThat(Problem.nextPriorFactor(1.0 / 512, 1, 1)).isZero();
    }

    @Test
    void wellsAreInterpolatedAndAveragedToTheGrid() {
        Wells wells = Wells.log(20, VP, new double[] {20, 60}, new double[] {2000, 2400})
                .and(Wells.log(100, VP, new double[] {37, 40, 43}, new double[] {2000, 5000, 2000}));
        Model prior = wells.model(Model.acoustic(GRID, 1500, 1000));
        Field vp = prior.field(VP);
        assertThat(new double[] {
                    vp.at(0, 40), vp.at(20, 40), vp.at(60, 40), vp.at(120, 40), vp.at(100, 30), vp.at(20, 70)
                })
                .containsExactly(new double[] {2200, 2200, 2600, 3000, 2100, 1500}, within(1e-9));
        assertThat(prior.field(RHO).max()).isEqualTo(1000);
        Model impedance =
                Wells.log(0, IP, new double[] {0, 80}, new double[] {4e6, 4e6}).model(prior);
        assertThat(impedance.field(IP).at(50, 50)).isCloseTo(4e6, withinPercentage(1e-7));
    }

    @Test
    void wellsThroughAModelReproduceItThereAndKeepTheWater() {
        Model prior = Wells.through(marine(1), 30, 90).model(marine(4));
        assertThat(prior.field(VS).at(90, 50)).isCloseTo(marine(1).field(VS).at(90, 50), within(1e-9));
        assertThat(prior.field(VP).at(90, 10)).isEqualTo(marine(4).field(VP).at(90, 10));
        assertThat(prior.fluid().toDoubleArray()).isEqualTo(marine(4).fluid().toDoubleArray());
    }

    @Test
    void theDeviationGrowsWithDistanceAndDepth() {
        Field weight = Wells.through(marine(1), 0).weight(GRID, 10, 4, 2);
        assertThat(new double[] {weight.at(0, 0), weight.at(120, 0), weight.at(0, 80), weight.at(120, 80)})
                .containsExactly(new double[] {1, 0.25, 0.5, 0.125}, within(1e-9));
    }

    @Test
    void misuseIsExplained() {
        Problem small = problem(1).regularized(Regularizer.prior(1, marine(1).cropped(0, 0, 50, 50)));
        Problem acoustic = problem(1)
                .regularized(Regularizer.prior(1, marine(1).toAcoustic()).on(VS));
        assertThatThrownBy(() -> small.regularization(marine(1))).hasMessageContaining("does not cover");
        assertThatThrownBy(() -> acoustic.regularization(marine(1))).hasMessageContaining("has no VS");
        assertThatThrownBy(() -> Regularizer.tikhonov(-1)).hasMessageContaining("-1");
        assertThatThrownBy(() -> Wells.log(0, VP, new double[] {5}, new double[] {-999.25}))
                .hasMessageContaining("-999.25");
    }
}
