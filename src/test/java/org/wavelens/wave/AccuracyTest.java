package org.wavelens.wave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.wavelens.Figures.below;
import static org.wavelens.survey.Component.PRESSURE;
import static org.wavelens.survey.Component.UX;
import static org.wavelens.survey.Component.UZ;
import static org.wavelens.survey.Component.VX;
import static org.wavelens.survey.Component.VZ;
import static org.wavelens.survey.Source.FORCE_X;
import static org.wavelens.survey.Source.FORCE_Z;
import static org.wavelens.wave.ClosedForms.error;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.survey.Component;
import org.wavelens.survey.Data;
import org.wavelens.survey.Points;
import org.wavelens.survey.Survey;
import org.wavelens.survey.Wavelet;

/** Absolute amplitudes off the nodes, at 10 points per wavelength at 2.5 times the peak frequency. */
class AccuracyTest {
    private static final Grid GRID = Grid.of(180, 120, 8);
    private static final double PEAK = 10;
    private static final double SLOWEST = 2000;
    private static final Points SOURCE = Points.of(203.3, 197.9);
    private static final Points RECEIVERS = Points.of(1301.7, 410.1, 705.5, 903.2, 333.3, 4.4, 1432, 952);
    private static final Survey SURVEY = Survey.of(SOURCE, RECEIVERS);

    private static Simulation simulation(Survey survey) {
        return Simulation.time(survey, Wavelet.ricker(PEAK), 1.1);
    }

    private static double dx(int receiver) {
        return RECEIVERS.x(receiver) - SOURCE.x(0);
    }

    private static double dz(int receiver) {
        return RECEIVERS.z(receiver) - SOURCE.z(0);
    }

    private static double pressure(double time, double dx, double dz, double density) {
        return ClosedForms.pressure(PEAK, time, Math.hypot(dx, dz), SLOWEST, density);
    }

    @ParameterizedTest
    @CsvSource({"0, 4", "1, 4", "1, 8"})
    void elasticTracesFollowTheGreensTensor(int force, int order) {
        double[] medium = {3500, SLOWEST, 2200};
        Survey survey = SURVEY.source(force == 0 ? FORCE_X : FORCE_Z).record(UX, UZ, VX, VZ);
        Data data = simulation(survey).order(order).run(Model.elastic(GRID, medium[0], medium[1], medium[2]));
        double worst = 0;
        for (int r = 0; r < RECEIVERS.size(); r++) {
            for (Component component : survey.components()) {
                int axis = component == UX || component == VX ? 0 : 1;
                int receiver = r;
                DoubleUnaryOperator u =
                        t -> ClosedForms.displacement(PEAK, t, dx(receiver), dz(receiver), axis, force, medium);
                DoubleUnaryOperator v = t -> (u.applyAsDouble(t + 1e-4) - u.applyAsDouble(t - 1e-4)) / 2e-4;
                double[] trace = data.gather(0, component).trace(r);
                worst = Math.max(worst, error(trace, data.dt(), component == UX || component == UZ ? u : v));
            }
        }
        below("Green's tensor, order " + order + ", " + survey.shot(0).kinds(), worst, 0.02);
    }

    @ParameterizedTest
    @ValueSource(strings = {"acoustic", "fluid", "vti"})
    void pressureFollowsTheHankelSolution(String medium) {
        Model model =
                switch (medium) {
                    case "acoustic" -> Model.acoustic(GRID, SLOWEST, 1800);
                    case "fluid" -> Model.elastic(GRID, SLOWEST, 0, 1800);
                    default -> Model.vti(GRID, SLOWEST, 0, 0);
                };
        double density = medium.equals("vti") ? 1 : 1800;
        Data open = simulation(SURVEY).run(model);
        Data bounded = simulation(SURVEY).freeSurface().run(model);
        double worstOpen = 0;
        double worstBounded = 0;
        for (int r = 0; r < RECEIVERS.size(); r++) {
            double dx = dx(r);
            double dz = dz(r);
            DoubleUnaryOperator direct = t -> pressure(t, dx, dz, density);
            DoubleUnaryOperator withImage =
                    t -> direct.applyAsDouble(t) - pressure(t, dx, dz + 2 * SOURCE.z(0), density);
            worstOpen = Math.max(worstOpen, error(open.gather(0, PRESSURE).trace(r), open.dt(), direct));
            worstBounded =
                    Math.max(worstBounded, error(bounded.gather(0, PRESSURE).trace(r), open.dt(), withImage));
        }
        below("Hankel solution in time, " + medium, worstOpen, 0.02);
        below("Hankel solution with its image, " + medium, worstBounded, 0.02);
    }

    @Test
    void wavesGrazingTheAbsorbingEdgeStayAccurate() {
        Survey survey = Survey.of(Points.of(20, 0), Points.of(1420, 0));
        Data data = simulation(survey).run(Model.acoustic(GRID, SLOWEST, 1800));
        below(
                "Along the edge",
                error(data.gather(0, PRESSURE).trace(0), data.dt(), t -> pressure(t, 1400, 0, 1800)),
                0.02);
    }

    @Test
    void anExplosionInASolidInjectsVolume() {
        Model model = Model.elastic(GRID, 3500, SLOWEST, 2200);
        Data data = simulation(SURVEY).run(model);
        double share = 1 - SLOWEST * SLOWEST / (3500.0 * 3500);
        DoubleUnaryOperator exact =
                t -> share * share * ClosedForms.pressure(PEAK, t, Math.hypot(dx(0), dz(0)), 3500, 2200);
        below("Explosion in a solid", error(data.gather(0, PRESSURE).trace(0), data.dt(), exact), 0.02);
    }

    @Test
    void theTimeStepLeavesNoTrace() {
        Model model = Model.acoustic(GRID, SLOWEST, 1800);
        Simulation simulation = simulation(SURVEY).sampleInterval(0.004);
        Data fine = simulation.timeStep(0.0007).run(model);
        below(
                "Automatic step against a third of it",
                simulation.run(model).minus(fine).norm() / fine.norm(),
                1e-3);
        assertThat(simulation.keepTimeDispersion().run(model).minus(fine).norm() / fine.norm())
                .isGreaterThan(0.02);
    }

    @Test
    void aWaveletMayStartBeforeTimeZero() {
        Data data = simulation(SURVEY).wavelet(Wavelet.ricker(PEAK, 0)).run(Model.acoustic(GRID, SLOWEST, 1800));
        DoubleUnaryOperator exact = t -> pressure(t + 1.5 / PEAK, dx(2), dz(2), 1800);
        below("Ricker centred on t = 0", error(data.gather(0, PRESSURE).trace(2), data.dt(), exact), 0.02);
    }

    @Test
    void vtiWavesArriveAtTheHorizontalAndVerticalVelocities() {
        Survey survey = Survey.of(Points.of(80, 80), Points.of(480, 80, 880, 80, 80, 480, 80, 880));
        // The later shear artefact is left out by the short record.
        Data data = Simulation.time(survey, Wavelet.ricker(PEAK), 0.7)
                .sampleInterval(2e-4)
                .run(Model.vti(GRID, 2000, 0.22, 0.1));
        double[] arrivals = new double[4];
        for (int r = 0; r < arrivals.length; r++) {
            double[] trace = data.gather(0, PRESSURE).trace(r);
            int peak = 0;
            for (int i = 0; i * data.dt() < 0.25 + (r % 2 + 1) * 0.2; i++) {
                peak = trace[i] > trace[peak] ? i : peak;
            }
            arrivals[r] = peak * data.dt();
        }
        below("VTI horizontal velocity", Math.abs(400 / (arrivals[1] - arrivals[0]) / 2400 - 1), 0.005);
        below("VTI vertical velocity", Math.abs(400 / (arrivals[3] - arrivals[2]) / 2000 - 1), 0.005);
    }

    @ParameterizedTest
    @ValueSource(strings = {"PRESSURE", "UX", "VZ"})
    void wavefieldsAgreeWithReceivers(Component component) {
        Model model = Model.elastic(GRID, 3500, SLOWEST, 2200);
        Simulation simulation = simulation(
                        Survey.of(SOURCE, Points.of(480, 400)).source(FORCE_Z).record(component))
                .freeSurface();
        Data data = simulation.run(model);
        double[] trace = data.gather(0, component).trace(0);
        double[] times = new double[trace.length / 2];
        Arrays.setAll(times, i -> i * data.dt());
        double[] pictured = simulation.snapshots(model, 0, component, times).fields().stream()
                .mapToDouble(field -> field.at(480, 400))
                .toArray();
        below("Snapshots against a trace of " + component, error(trace, pictured), 0.02);

        Monochromatic fields = simulation.monochromatic(model, 0, component, 7, 16);
        double[] spectra = data.toSpectra(7, 16).toDoubleArray(0);
        double[] transformed = {
            fields.real(0).at(480, 400),
            fields.imaginary(0).at(480, 400),
            fields.real(1).at(480, 400),
            fields.imaginary(1).at(480, 400)
        };
        below("Running transform against a trace of " + component, error(transformed, spectra), 0.002);
        assertThat(fields.amplitude(0).at(480, 400))
                .isCloseTo(Math.hypot(spectra[0], spectra[1]), within(0.01 * Math.hypot(spectra[0], spectra[1])));
    }
}
