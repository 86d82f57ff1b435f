package org.wavelens.inverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wavelens.model.Parameter.IP;
import static org.wavelens.model.Parameter.RHO;
import static org.wavelens.model.Parameter.VP;

import org.junit.jupiter.api.Test;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.model.Perturbation;
import org.wavelens.plot.Plot;
import org.wavelens.survey.Points;
import org.wavelens.survey.Survey;
import org.wavelens.wave.Simulation;

class ComparisonTest {
    private final Grid grid = Grid.of(12, 10, 20);
    private final Model start = Model.acoustic(grid, 2500, 2000);
    private final Model truth = start.perturbed(
            Perturbation.of(VP, Field.gaussian(grid, 110, 90, 30).times(0.05)));
    private final Simulation sim = Simulation.frequency(Survey.of(Points.of(20, 20), Points.around(grid, 10, 3)), 12);
    private final Inversion inversion = Inversion.synthetic(sim, truth, VP, RHO);

    @Test
    void aSyntheticInversionIsTheOneSpelledOut() {
        InversionResult spelled = Inversion.of(Problem.of(sim, sim.run(truth)).parameters(VP, RHO))
                .truth(truth, IP)
                .iterations(2)
                .run(start);
        assertThat(inversion.iterations(2).run(start).model()).isEqualTo(spelled.model());
        // The density starts true, so it has no ratio.
        assertThat(spelled.meanErrorRatio())
                .isCloseTo((spelled.errorRatio(VP) + spelled.errorRatio(IP)) / 2, within(1e-12));
    }

    @Test
    void tabulatesRanksAndDrawsRuns() {
        InversionResult two = inversion.iterations(2).truth(truth, IP).run(start);
        Comparison one = Comparison.of("one", inversion.iterations(1).run(start));
        Comparison runs =
                one.and("two", two).and("four", inversion.iterations(4).run(start));
        assertThat(runs.relativeToBest("one", InversionResult::iterations)).isEqualTo(0.5);
        assertThat(runs.relativeToBest("four", InversionResult::iterations)).isEqualTo(4);
        assertThat(runs.table().doubleColumn("VP error").get(1)).isEqualTo(two.errorRatio(VP));
        assertThat(runs.table().column("IP error").countMissing()).isEqualTo(2);
        assertThat(Plot.of(runs).png()).isNotEqualTo(Plot.of(one).png());
        assertThatThrownBy(() -> runs.and("two", two)).hasMessageContaining("already");
        assertThatThrownBy(() -> runs.result("three")).hasMessageContaining("[one, two, four]");
        assertThatThrownBy(() -> one.relativeToBest("one", InversionResult::misfit))
                .hasMessageContaining("only result");
    }
}
