package org.wavelens.inverse;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.wavelens.inverse.internal.DataTerm;
import org.wavelens.inverse.internal.Derivatives;
import org.wavelens.inverse.internal.SquaredResidual;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;
import org.wavelens.model.Perturbation;
import org.wavelens.survey.Data;
import org.wavelens.wave.Simulation;
import org.wavelens.wave.internal.Conform;
import org.wavelens.wave.internal.Linearization;
import org.wavelens.wave.internal.Settings;
import org.wavelens.wave.internal.Simulations;

/**
 * How well a model explains observed data: ½ Σ traces Σ samples Δd² dt in time, and ½ Σ |Δd|² in frequency. Immutable,
 * apart from its count of wave solves.
 */
public final class Problem {
    private final Simulation simulation;
    private final Data observed;
    private final List<Parameter> parameters;
    private final AtomicLong solves = new AtomicLong();

    private Problem(Simulation simulation, Data observed, List<Parameter> parameters) {
        this.simulation = simulation;
        this.observed = observed;
        this.parameters = parameters;
    }

    /**
     * A least-squares problem. The data is resampled, or transformed, to the simulation's sampling; its geometry must be
     * the simulation's. Until {@link #parameters(Parameter...)} is called, the first family of the physics is free.
     */
    public static Problem of(Simulation simulation, Data observed) {
        return new Problem(simulation, Conform.data(observed, Simulations.settings(simulation)), List.of());
    }

    /** The free parameters. The list is the parameterization; a shorter one holds the rest of its family fixed. */
    public Problem parameters(Parameter... free) {
        return new Problem(simulation, observed, List.of(free));
    }

    /** The same problem with {@link Simulation#pinnedTo}. */
    public Problem pinnedTo(Model model) {
        return new Problem(simulation.pinnedTo(model), observed, parameters);
    }

    /** The simulation. */
    public Simulation simulation() {
        return simulation;
    }

    /** The observed data, at the simulation's sampling. */
    public Data observed() {
        return observed;
    }

    /** The misfit of a model. Costs one wave solve per shot (and frequency). */
    public double misfit(Model model) {
        return Derivatives.misfit(new Linearization(simulation, model, false, solves), dataTerm(), observed);
    }

    /** The misfit's derivative in each cell and free parameter. Costs two wave solves per shot (and frequency). */
    public Perturbation gradient(Model model) {
        Linearization point = new Linearization(simulation, model, false, solves);
        return Derivatives.gradient(point, point.chainRule(parameters), dataTerm(), observed)
                .gradient();
    }

    /** The wave solves that this problem has taken so far. */
    public long solves() {
        return solves.get();
    }

    List<Parameter> free() {
        return parameters;
    }

    DataTerm dataTerm() {
        Settings settings = Simulations.settings(simulation);
        return new SquaredResidual(settings.sampleWeight(), settings.isTime());
    }

    @Override
    public String toString() {
        return "Problem in " + (parameters.isEmpty() ? "the default parameters" : parameters) + " for " + observed;
    }
}
