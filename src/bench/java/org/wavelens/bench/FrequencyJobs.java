package org.wavelens.bench;

import static org.wavelens.model.Parameter.RHO;
import static org.wavelens.model.Parameter.VP;

import java.util.Map;
import java.util.stream.IntStream;
import org.wavelens.inverse.Inversion;
import org.wavelens.inverse.InversionResult;
import org.wavelens.inverse.Problem;
import org.wavelens.inverse.Stage;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.model.Perturbation;
import org.wavelens.optim.Optimizer;
import org.wavelens.survey.Points;
import org.wavelens.survey.Survey;
import org.wavelens.wave.Simulation;

/** The acoustic paper's experiment: a Gaussian anomaly of velocity beside one of density, seen from the surface. */
final class FrequencyJobs {
    private FrequencyJobs() {}

    static Job spectra(Spec spec) {
        Model truth = truth(spec);
        Simulation simulation = simulation(truth.grid(), spec);
        return () -> TimeJobs.outcome(simulation.run(truth));
    }

    static Job inversion(Spec spec) {
        Model truth = truth(spec);
        Model start = start(spec);
        Simulation simulation = simulation(truth.grid(), spec);
        Problem problem = Problem.of(simulation, simulation.run(truth)).parameters(VP, RHO);
        Inversion inversion = Inversion.of(problem)
                .using(Optimizer.lbfgs())
                .iterations(spec.count("iterations"))
                .stages(Stage.eachFrequency(simulation.frequencies()));
        return () -> {
            InversionResult result = inversion.run(start);
            return new Job.Outcome(
                    () -> Perturbation.between(truth, result.model(), VP, RHO).toDoubleArray(),
                    Map.of("evaluations", result.solves() / (2 * spec.count("shots"))));
        };
    }

    private static Model start(Spec spec) {
        Grid grid = Grid.of(spec.count("nx"), spec.count("nz"), spec.number("spacing"));
        return Model.acoustic(grid, spec.number("vp"), spec.number("rho"));
    }

    private static Model truth(Spec spec) {
        Model start = start(spec);
        return start.perturbed(
                Perturbation.of(VP, anomaly(start.grid(), 0.3, spec)).and(RHO, anomaly(start.grid(), 0.7, spec)));
    }

    private static Field anomaly(Grid grid, double across, Spec spec) {
        double h = grid.spacing();
        return Field.gaussian(grid, across * grid.nx() * h, grid.nz() * h / 2, spec.number("sigma"))
                .times(spec.number("contrast"));
    }

    private static Simulation simulation(Grid grid, Spec spec) {
        int shots = spec.count("shots");
        double depth = grid.z(spec.count("row"));
        double last = grid.x(2 + (shots - 1) * (grid.nx() / shots));
        Points sources = shots == 1 ? Points.of(last, depth) : Points.line(grid.x(2), depth, last, depth, shots);
        Points receivers = Points.line(0, depth, grid.x(grid.nx() - 1), depth, grid.nx());
        double[] hertz = IntStream.rangeClosed(spec.count("lowest"), spec.count("highest"))
                .asDoubleStream()
                .toArray();
        return Simulation.frequency(Survey.of(sources, receivers), hertz)
                .boundaryWidth(spec.count("boundary"))
                .threads(1);
    }
}
