package org.wavelens.inverse;

import static org.wavelens.model.Parameter.VP;

import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.model.Perturbation;
import org.wavelens.survey.Points;
import org.wavelens.survey.Survey;
import org.wavelens.survey.Wavelet;
import org.wavelens.wave.Simulation;

/** A small, well-lit experiment for the tests of inversions. */
final class Toy {
    static final Grid GRID = Grid.of(25, 25, 20);
    static final Field BLOB = Field.gaussian(GRID, 240, 240, 60);
    static final Survey SURVEY = Survey.of(Points.circle(240, 240, 210, 4), Points.circle(240, 240, 220, 16));
    static final Model START = Model.acoustic(GRID, 2500, 2000);
    static final Model TRUTH = START.perturbed(Perturbation.of(VP, BLOB.times(0.08)));

    private Toy() {}

    static Simulation time(Survey survey) {
        return Simulation.time(survey, Wavelet.ricker(10), 0.5)
                .boundaryWidth(10)
                .threads(1);
    }

    static Simulation frequency(Survey survey, double... hertz) {
        return Simulation.frequency(survey, hertz).boundaryWidth(10).threads(1);
    }

    static Problem velocity(Simulation simulation) {
        return Problem.of(simulation, simulation.run(TRUTH)).parameters(VP);
    }
}
