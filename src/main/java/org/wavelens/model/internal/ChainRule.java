package org.wavelens.model.internal;

import java.util.Arrays;
import java.util.List;
import org.wavelens.model.Field;
import org.wavelens.model.Formula;
import org.wavelens.model.Grid;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;
import org.wavelens.model.Parameterization;
import org.wavelens.model.Perturbation;

/**
 * Carries derivatives between a user's parameters x and coefficients c(x), such as an engine's. Coefficients are flat
 * arrays, {@code [coefficient][cell]}.
 */
public final class ChainRule {
    private final Grid grid;
    private final Parameterization parameterization;
    private final List<Formula> coefficients;
    private final double[][][] jacobian;

    public ChainRule(Model model, List<Parameter> parameters, List<Formula> coefficients) {
        this.grid = model.grid();
        this.parameterization = Parameterization.of(model, parameters);
        this.coefficients = coefficients;
        this.jacobian = coefficients.stream()
                .map(coefficient -> arrays(parameterization.derivatives(coefficient)))
                .toArray(double[][][]::new);
    }

    public List<Parameter> parameters() {
        return parameterization.free();
    }

    /** ∂c/∂x in every cell, not to be changed. */
    public double[] derivative(int coefficient, int parameter) {
        return jacobian[coefficient][parameter];
    }

    /** δc = (∂c/∂x) δx. Missing fields are zero, and foreign ones are refused. */
    public double[][] push(Perturbation change) {
        double[] dx = parameterization.expand(change).toDoubleArray();
        int cells = grid.cells();
        double[][] dc = new double[jacobian.length][cells];
        for (int k = 0; k < dc.length; k++) {
            for (int j = 0; j < jacobian[k].length; j++) {
                for (int cell = 0; cell < cells; cell++) {
                    dc[k][cell] += jacobian[k][j][cell] * dx[j * cells + cell];
                }
            }
        }
        return dc;
    }

    /** (∂c/∂x)ᵀ g. */
    public Perturbation pull(double[][] gradient) {
        return contract(jacobian, gradient);
    }

    /** The chain rule's own share of a Hessian product: Σ g ∂²c/∂x² δx. */
    public Perturbation secondOrder(double[][] gradient, Perturbation change) {
        double[][][] bends = coefficients.stream()
                .map(coefficient -> arrays(parameterization.secondDerivatives(coefficient, change)))
                .toArray(double[][][]::new);
        return contract(bends, gradient);
    }

    private Perturbation contract(double[][][] matrices, double[][] gradient) {
        int cells = grid.cells();
        double[] result = new double[cells * parameters().size()];
        for (int k = 0; k < matrices.length; k++) {
            for (int j = 0; j < matrices[k].length; j++) {
                for (int cell = 0; cell < cells; cell++) {
                    result[j * cells + cell] += matrices[k][j][cell] * gradient[k][cell];
                }
            }
        }
        return Perturbation.of(grid, parameters(), result);
    }

    private static double[][] arrays(List<Field> fields) {
        double[][] arrays = new double[fields.size()][];
        Arrays.setAll(arrays, j -> fields.get(j).toDoubleArray());
        return arrays;
    }
}
