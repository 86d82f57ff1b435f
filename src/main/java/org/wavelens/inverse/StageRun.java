package org.wavelens.inverse;

import static org.wavelens.model.Parameter.IP;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Require;
import org.wavelens.internal.Warnings;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;
import org.wavelens.model.Perturbation;
import org.wavelens.optim.internal.Descent;
import org.wavelens.optim.internal.Iterate;
import org.wavelens.optim.internal.Point;
import org.wavelens.optim.internal.Vectors;
import org.wavelens.survey.Data;
import org.wavelens.wave.Precision;
import org.wavelens.wave.Simulation;
import org.wavelens.wave.internal.Simulations;

/** One stage at work. All of it can be rebuilt from the stage's plan and starting model, and so is not checkpointed. */
final class StageRun implements AutoCloseable {
    private static final double FIRST_STEP = 0.01;
    private static final double MAX_STEP = 0.2;

    /** The state after an iteration. Its misfit was measured before any change of the prior's strength. */
    record Advance(Iterate iterate, double misfit, double step, double priorFactor) {}

    private final StagePlan plan;
    private final int index;
    private final AtomicLong solves = new AtomicLong();
    private final Model origin;
    private final Model start;
    private final Field mask;
    private final Constraints constraints;
    private final @Nullable GridTransfer transfer;
    private final Problem problem;
    private final StageLandscape landscape;
    private final Descent descent;
    private @Nullable Sandwich prepared;

    /** The stage begins where the one before ended, at {@code reached}; the whole run began at {@code origin}. */
    StageRun(InversionPlan inversion, StagePlan plan, int index, Model origin, Model reached) {
        this.plan = plan;
        this.index = index;
        this.origin = origin;
        List<Parameter> listed = plan.listed(inversion.problem, origin);
        Field fineMask = inversion.mask(origin.grid());
        Model given = plan.resetsImpedance ? JointMisfit.withImpedance(reached, origin.field(IP)) : reached;
        Model fineStart = feasible(given, listed, fineMask, inversion.bounds);
        Constraints fine = new Constraints(fineStart, listed, plan.held, fineMask, inversion.bounds);
        Problem posed = plan.pose(inversion.problem, origin);
        if (plan.grid(origin).equals(origin.grid())) {
            this.transfer = null;
            this.mask = fineMask;
            this.start = fineStart;
            this.constraints = fine;
        } else {
            this.transfer = new GridTransfer(fineStart, fineMask, fine, plan.grid(origin));
            this.mask = transfer.coarseMask();
            Constraints loose = new Constraints(transfer.coarseStart(), listed, plan.held, mask, inversion.bounds);
            this.start = loose.model(loose.project(new double[loose.size()]));
            this.constraints = new Constraints(start, listed, plan.held, mask, inversion.bounds);
            posed = plan.keepsGridError || posed.estimatesSource() ? posed : corrected(posed, fineStart, start);
        }
        this.problem = posed.pinnedTo(pin(posed, start));
        JointMisfit joint = plan.diving == null
                ? null
                : new JointMisfit(
                        problem, plan.diving, start, on(start.grid(), origin).field(IP), solves);
        this.landscape = new StageLandscape(problem, constraints, joint, plan.usesHessian(), solves);
        this.landscape.precondition(taper());
        this.descent = new Descent(plan.tuning(), FIRST_STEP, MAX_STEP);
    }

    /** The user's own pin if there is one, on the grid of the stage's start. */
    private Model pin(Problem posed, Model stageStart) {
        Model pinned = Simulations.settings(posed.simulation()).pinned;
        return pinned != null ? on(stageStart.grid(), pinned) : StagePin.of(on(stageStart.grid(), origin), stageStart);
    }

    private static Model on(Grid grid, Model model) {
        return model.grid().equals(grid) ? model : model.resampled(grid);
    }

    /** The nearest model within the bounds. */
    private Model feasible(Model given, List<Parameter> listed, Field open, List<Constraints.Bound> bounds) {
        Constraints around = new Constraints(given, listed, plan.held, open, bounds);
        double[] x = around.project(new double[around.size()]);
        double largest = Vectors.maxAbs(x);
        if (largest > 1e-9 && !plan.resetsImpedance) {
            int worst = 0;
            while (Math.abs(x[worst]) < largest) {
                worst++;
            }
            Parameter parameter = listed.get(worst / given.grid().cells());
            int cell = worst % given.grid().cells();
            String where = Require.text(
                    "%s = %s at %s",
                    parameter,
                    given.field(parameter).toDoubleArray()[cell],
                    given.grid().describe(cell));
            Require.that(largest < 3, "The start lies far outside the bounds, with %s; bounds are in SI units", where);
            Warnings.warn("The start of stage " + index + " breaks its bounds, most with " + where
                    + ", and was moved inside");
        }
        return largest == 0 ? given : around.model(x);
    }

    private Problem corrected(Problem posed, Model fine, Model coarse) {
        Simulation simulation = posed.simulation();
        Data error = simulation
                .pinnedTo(pin(posed, coarse))
                .run(coarse)
                .minus(simulation.pinnedTo(pin(posed, fine)).run(fine));
        solves.addAndGet(2L * simulation.survey().size() * (simulation.isTime() ? 1 : simulation.frequencies().length));
        return posed.withData(simulation, posed.observed().plus(error));
    }

    private Problem drawn(int draw) {
        return plan.sampling == null ? problem : plan.sampling.draw(problem, index, draw);
    }

    /** Evaluates the starting model, and builds the preconditioner. */
    Advance begin(double priorFactor) {
        Problem first = drawn(0);
        landscape.pose(first.withPriorFactor(priorFactor));
        boolean withGradient = !isBatched() && plan.diving == null;
        double[] zero = new double[constraints.size()];
        Point point = landscape.evaluate(zero, withGradient && plan.sandwich().needsIllumination());
        Require.that(point.isFinite(), "The misfit of the starting model of stage %s is %s", index, point.value);

        Problem lit = isBatched() ? problem : first;
        prepared = plan.sandwich()
                .preparedFor(
                        lit,
                        start,
                        () -> inFreeCells(
                                withGradient
                                        ? landscape.illumination(zero)
                                        : Sandwich.illumination(lit, start, solves)));
        solves.addAndGet(lit.solves());
        landscape.precondition(taper().around(prepared));
        return new Advance(Iterate.startingAt(point), point.value, 0, priorFactor);
    }

    private boolean isBatched() {
        return plan.sampling != null && !plan.sampling.encoded();
    }

    /** The digest of the preconditioner that this stage builds. If the stage has not begun, it is built now. */
    String builtPreconditioner() {
        Sandwich built = prepared != null ? prepared : plan.sandwich().coreFor(isBatched() ? problem : drawn(0), start);
        return Digests.of(print -> built.fingerprintCore(print, start.grid(), constraints.parameters()));
    }

    private Sandwich taper() {
        boolean tapered =
                mask.map(weight -> weight > 0 && weight < 1 - 1e-9 ? 1 : 0).max() > 0;
        return tapered ? Sandwich.scaling(mask) : Sandwich.IDENTITY;
    }

    private Perturbation inFreeCells(Perturbation values) {
        double[] flat = constraints.flatten(values);
        Arrays.setAll(flat, i -> constraints.isFixed(i) ? -1 : flat[i]);
        return constraints.change(flat);
    }

    /** Brings everything to where it stood when a state of this stage was saved. */
    void resume(InversionState state) {
        if (plan.preconditioner != null || plan.diving != null) {
            begin(state.priorStrength());
        }
        int iterations = state.lastRow().iteration();
        landscape.pose(drawn(plan.draw(Math.max(0, iterations - 1))).withPriorFactor(state.priorStrength()));
        if (plan.usesHessian()) {
            landscape.revisit(state.iterate().point().x);
        }
    }

    /** Takes the iteration with this number, from 0. Null if no step lowers the misfit and none ever will. */
    @Nullable
    Advance iterate(Iterate given, int iteration, double priorFactor) {
        Iterate from = given;
        boolean redrawn = iteration > 0 && plan.draw(iteration) != plan.draw(iteration - 1);
        if (redrawn) {
            landscape.pose(drawn(plan.draw(iteration)).withPriorFactor(priorFactor));
            from = descent.searchesLines() ? new Iterate(landscape.evaluate(given.point().x), given.memory()) : given;
        }
        Iterate next = descent.step(landscape, from);
        boolean decays = priorFactor > 0 && problem.hasDecayingPrior();
        if (next == null && !decays && plan.sampling == null) {
            return null;
        }
        next = next == null ? Iterate.startingAt(from.point()) : next;
        Point point = next.point();
        double step = Vectors.maxAbs(Vectors.minus(point.x, from.point().x));
        double factor = decays ? Problem.nextPriorFactor(priorFactor, from.point().value, point.value) : priorFactor;
        if (factor != priorFactor) {
            next = new Iterate(landscape.withPriorFactor(point, factor), next.memory());
        }
        return new Advance(next, point.value, step, factor);
    }

    double gradientNorm(Point point) {
        return Descent.gradientNorm(landscape, point);
    }

    /** Whether a misfit is no more than the rounding error of the data. */
    boolean isRounding(double misfit) {
        Simulation simulation = problem.simulation();
        boolean single = simulation.isTime() && Simulations.settings(simulation).precision == Precision.FLOAT;
        return misfit >= 0 && misfit < (single ? 1e-13 : 1e-26) * problem.dataScale();
    }

    /** The model on the full grid. */
    Model model(double[] x) {
        return transfer == null ? constraints.model(x) : transfer.carry(x, constraints);
    }

    long solves() {
        return solves.get() + landscape.preconditionerSolves();
    }

    @Override
    public void close() {
        landscape.close();
    }
}
