package org.wavelens.wave;

import static org.wavelens.Figures.below;
import static org.wavelens.survey.Component.PRESSURE;
import static org.wavelens.survey.Component.UX;
import static org.wavelens.survey.Component.VZ;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.model.Physics;
import org.wavelens.survey.Component;
import org.wavelens.survey.Data;
import org.wavelens.survey.Points;
import org.wavelens.survey.Source;
import org.wavelens.survey.Survey;
import org.wavelens.survey.Wavelet;

/** The two engines share no stencil, so their agreement in a varying medium checks both. */
class DomainsTest {
    @ParameterizedTest
    @CsvSource({"ACOUSTIC, EXPLOSION, false", "ACOUSTIC, FORCE_Z, true", "VTI, EXPLOSION, false", "VTI, EXPLOSION, true"
    })
    void timeAndFrequencyAgree(Physics physics, Source source, boolean freeSurface) {
        Grid grid = Grid.of(110, 70, 8);
        Field lens = Field.gaussian(grid, 450, 300, 60);
        Field vp = lens.times(300).plus(2000);
        Model model = physics == Physics.ACOUSTIC
                ? Model.acoustic(vp, lens.times(-400).plus(2000))
                : Model.vti(vp, lens.times(0.2), lens.times(0.08));
        Survey survey = Survey.of(Points.of(101.3, 97.1), Points.line(770.7, 33.3, 650.2, 520.9, 6))
                .source(source)
                .record(PRESSURE, UX, VZ);
        Simulation time = Simulation.time(survey, Wavelet.ricker(8), 1.6);
        Simulation frequency = Simulation.frequency(survey, 4, 8, 13).wavelet(Wavelet.ricker(8));
        Data stepped = (freeSurface ? time.freeSurface() : time).run(model).toSpectra(4, 8, 13);
        Data solved = (freeSurface ? frequency.freeSurface() : frequency).run(model);
        for (Component component : survey.components()) {
            double error = stepped.minus(solved).select(component).norm()
                    / solved.select(component).norm();
            below(
                    "Time against frequency, " + physics + " " + source + " " + component
                            + (freeSurface ? " free" : ""),
                    error,
                    0.02);
        }
    }
}
