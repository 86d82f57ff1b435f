package org.wavelens.probe;

import java.util.ArrayList;
import java.util.List;
import org.wavelens.internal.Require;
import org.wavelens.inverse.Hessian;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;
import org.wavelens.model.Parameter;
import org.wavelens.model.Parameterization;
import org.wavelens.model.Perturbation;
import org.wavelens.survey.Points;

/** Asks a {@link Hessian} what leaks into what. */
public final class Probe {
    private final Hessian hessian;

    private Probe(Hessian hessian) {
        this.hessian = hessian;
    }

    /** A probe of any Hessian. */
    public static Probe of(Hessian hessian) {
        return new Probe(hessian);
    }

    /**
     * The point-spread functions at the node nearest to (x, z) metres: the Hessian's columns for a unit spike in each
     * parameter. Costs one product per parameter.
     */
    public Responses psf(double x, double z) {
        return psf(Points.of(x, z));
    }

    /**
     * The point-spread functions of many points at once, such as {@link Points#lattice}, still at one product per
     * parameter. They overlap unless the points are a few wavelengths apart.
     */
    public Responses psf(Points points) {
        Grid grid = hessian.model().grid();
        double[] spikes = new double[grid.cells()];
        for (int i = 0; i < points.size(); i++) {
            spikes[grid.cellAt(points.x(i), points.z(i))] = 1;
        }
        Field field = Field.of(grid, spikes);
        return respond(
                "Point-spread functions at " + points,
                hessian.parameters().stream()
                        .map(parameter -> Perturbation.of(parameter, field))
                        .toList());
    }

    /**
     * The contamination kernels H_ij δm_j: what the true change of each parameter j adds to the first update of each
     * parameter i. Their {@link Responses#total} is the negative gradient, to first order. Costs one product per
     * parameter that changes.
     */
    public Responses contamination(Perturbation change) {
        Perturbation whole = Parameterization.of(hessian.model(), hessian.parameters()).expand(change);
        Require.that(whole.norm() > 0, "The change is zero everywhere, so nothing can leak");
        return respond(
                "Contamination kernels",
                hessian.parameters().stream().map(whole::only).toList());
    }

    private Responses respond(String title, List<Perturbation> changes) {
        long before = hessian.solves();
        var products = hessian.apply(changes.stream().filter(change -> change.norm() > 0).toList())
                .iterator();
        Perturbation zero = Perturbation.zero(hessian.model().grid(), hessian.parameters().toArray(Parameter[]::new));
        List<Perturbation> columns = new ArrayList<>();
        changes.forEach(change -> columns.add(change.norm() > 0 ? products.next() : zero));
        String name = hessian.model().name();
        return Responses.of(name.isEmpty() ? title : name + ": " + title, columns, hessian.solves() - before);
    }
}
