package org.wavelens.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.wavelens.internal.Require;

/** The tree inside a {@link Formula}: evaluated on whole grids, and differentiated symbolically. */
sealed interface Expression extends Serializable {
    Expression ZERO = new Constant(0);
    Expression ONE = new Constant(1);

    /** The value in each cell, given each {@link Property} by its ordinal. The result must not be changed. */
    double[] evaluate(Grid grid, double[][] properties);

    /** The derivative with respect to a property, or to its logarithm if it is relative. */
    Expression derivative(Property property);

    static Expression sum(Expression a, Expression b) {
        if (a.equals(ZERO) || b.equals(ZERO)) {
            return a.equals(ZERO) ? b : a;
        }
        return new Sum(a, b);
    }

    static Expression product(Expression a, Expression b) {
        if (a.equals(ZERO) || b.equals(ZERO)) {
            return ZERO;
        }
        if (a.equals(ONE) || b.equals(ONE)) {
            return a.equals(ONE) ? b : a;
        }
        return new Product(a, b);
    }

    static Expression power(Expression base, double exponent) {
        if (exponent == 0 || exponent == 1) {
            return exponent == 0 ? ONE : base;
        }
        return new Power(base, exponent);
    }

    private static double[] wholePower(double[] values, int exponent) {
        double[] result = new double[values.length];
        Arrays.fill(result, 1);
        for (int k = 0; k < Math.abs(exponent); k++) {
            for (int cell = 0; cell < result.length; cell++) {
                result[cell] *= values[cell];
            }
        }
        for (int cell = 0; exponent < 0 && cell < result.length; cell++) {
            result[cell] = 1 / result[cell];
        }
        return result;
    }

    private static double[] map(double[] values, DoubleUnaryOperator function) {
        double[] result = new double[values.length];
        Arrays.setAll(result, cell -> function.applyAsDouble(values[cell]));
        return result;
    }

    record Constant(double value) implements Expression {
        @Override
        public double[] evaluate(Grid grid, double[][] properties) {
            double[] result = new double[grid.cells()];
            Arrays.fill(result, value);
            return result;
        }

        @Override
        public Expression derivative(Property property) {
            return ZERO;
        }

        @Override
        public String toString() {
            return Double.toString(value);
        }
    }

    record Given(Field field) implements Expression {
        @Override
        public double[] evaluate(Grid grid, double[][] properties) {
            return (field.grid().equals(grid) ? field : field.resampled(grid)).values();
        }

        @Override
        public Expression derivative(Property property) {
            return ZERO;
        }

        @Override
        public String toString() {
            return "field#" + Integer.toHexString(field.hashCode());
        }
    }

    record Stored(Property stored) implements Expression {
        @Override
        public double[] evaluate(Grid grid, double[][] properties) {
            return properties[stored.ordinal()];
        }

        @Override
        public Expression derivative(Property property) {
            if (property != stored) {
                return ZERO;
            }
            return stored.relative ? this : ONE;
        }

        @Override
        public String toString() {
            return stored.name();
        }
    }

    record Sum(Expression a, Expression b) implements Expression {
        @Override
        public double[] evaluate(Grid grid, double[][] properties) {
            double[] result = a.evaluate(grid, properties).clone();
            double[] other = b.evaluate(grid, properties);
            for (int cell = 0; cell < result.length; cell++) {
                result[cell] += other[cell];
            }
            return result;
        }

        @Override
        public Expression derivative(Property property) {
            return sum(a.derivative(property), b.derivative(property));
        }

        @Override
        public String toString() {
            return "(" + a + " + " + b + ")";
        }
    }

    record Product(Expression a, Expression b) implements Expression {
        @Override
        public double[] evaluate(Grid grid, double[][] properties) {
            double[] result = a.evaluate(grid, properties).clone();
            double[] other = b.evaluate(grid, properties);
            for (int cell = 0; cell < result.length; cell++) {
                result[cell] *= other[cell];
            }
            return result;
        }

        @Override
        public Expression derivative(Property property) {
            return sum(product(a.derivative(property), b), product(a, b.derivative(property)));
        }

        @Override
        public String toString() {
            return "(" + a + " * " + b + ")";
        }
    }

    record Power(Expression base, double exponent) implements Expression {
        @Override
        public double[] evaluate(Grid grid, double[][] properties) {
            double[] values = base.evaluate(grid, properties);
            if (exponent == Math.rint(exponent) && Math.abs(exponent) <= 4) {
                return wholePower(values, (int) exponent);
            }
            // StrictMath gives the same bits interpreted, compiled and on every processor.
            return map(values, exponent == 0.5 ? Math::sqrt : v -> StrictMath.pow(v, exponent));
        }

        @Override
        public Expression derivative(Property property) {
            return product(product(new Constant(exponent), power(base, exponent - 1)), base.derivative(property));
        }

        @Override
        public String toString() {
            return Require.text("%s^%s", base, exponent);
        }
    }

    record Log(Expression argument) implements Expression {
        @Override
        public double[] evaluate(Grid grid, double[][] properties) {
            return map(argument.evaluate(grid, properties), StrictMath::log);
        }

        @Override
        public Expression derivative(Property property) {
            if (argument instanceof Stored stored && stored.stored().relative) {
                return stored.stored() == property ? ONE : ZERO;
            }
            return product(argument.derivative(property), power(argument, -1));
        }

        @Override
        public String toString() {
            return "log(" + argument + ")";
        }
    }

    record Exp(Expression argument) implements Expression {
        @Override
        public double[] evaluate(Grid grid, double[][] properties) {
            return map(argument.evaluate(grid, properties), StrictMath::exp);
        }

        @Override
        public Expression derivative(Property property) {
            return product(this, argument.derivative(property));
        }

        @Override
        public String toString() {
            return "exp(" + argument + ")";
        }
    }
}
