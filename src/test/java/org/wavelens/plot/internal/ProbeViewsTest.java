package org.wavelens.plot.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.wavelens.model.Parameter.RHO;
import static org.wavelens.model.Parameter.VP;
import static org.wavelens.survey.Component.PRESSURE;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.wavelens.inverse.Hessian;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.model.Perturbation;
import org.wavelens.plot.Plot;
import org.wavelens.probe.Probe;
import org.wavelens.survey.Points;
import org.wavelens.survey.Survey;
import org.wavelens.wave.Simulation;

class ProbeViewsTest {
    @Test
    void everyResultShowsWithOneParameterOrTwo() {
        Grid grid = Grid.of(10, 8, 20.0);
        Survey survey = Survey.of(Points.of(30, 10), Points.line(5, 20, 175, 20, 4));
        Simulation simulation = Simulation.frequency(survey, 20).boundaryWidth(10);
        Model model = Model.acoustic(grid, 2500, 2000).named("Block");
        Probe one = Probe.of(Hessian.gaussNewton(simulation, model, VP));
        Probe two = Probe.of(Hessian.gaussNewton(simulation, model, VP, RHO));
        Perturbation level = Perturbation.of(VP, Field.constant(grid, 0.1));
        List<Object> pictures = List.of(
                one.kernel(0, 1, PRESSURE),
                one.diagonal(),
                two.blocks(),
                two.matrix(),
                two.spectrum(3),
                two.newton(level, 3),
                two.radiation(80, 80),
                two.coverage(80, 80));
        for (Object result : pictures) {
            assertThat(Rendering.of(result).orElseThrow().png()).isNotEmpty();
            assertThat(Plot.of(result).toString()).contains("Block");
        }
        List<Object> tabled = List.of(
                one.matrix().posterior(level, 30, 1),
                one.crossTalkMap(80),
                two.crossTalk(80, 80),
                two.crossTalk(80, 80).compareParameterizations());
        for (Object result : tabled) {
            assertThat(Rendering.of(result).orElseThrow().html()).contains("<img", "<table");
        }
    }
}
