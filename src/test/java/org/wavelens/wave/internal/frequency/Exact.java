package org.wavelens.wave.internal.frequency;

import org.apache.commons.math3.complex.Complex;
import org.wavelens.survey.Data;

/** Closed forms to compare with. */
final class Exact {
    private Exact() {}

    /** The outgoing solution of −k² G − ∇² G = δ: −(i/4) H₀⁽²⁾(kr), from Hankel's integral. */
    static Complex green(Complex k, double r) {
        Complex z = k.multiply(r);
        Complex slope = new Complex(0, -0.5).divide(z);
        Complex integral = new Complex(0.5);
        double step = 0.05;
        for (int i = 1; i <= 120; i++) {
            double u = i * step * i * step;
            integral = integral.add(slope.multiply(u).add(1).sqrt().reciprocal().multiply(Math.exp(-u)));
        }
        Complex phase = z.subtract(Math.PI / 4).multiply(new Complex(0, -1)).exp();
        return integral.multiply(phase).divide(z.multiply(2).sqrt()).multiply(new Complex(0, -step / Math.PI));
    }

    static Complex green(double k, double x, double z) {
        return green(new Complex(k), Math.hypot(x, z));
    }

    /** One trace of the first shot, in data of one frequency. */
    static Complex trace(Data data, int trace) {
        double[] values = data.toDoubleArray(0);
        return new Complex(values[2 * trace], values[2 * trace + 1]);
    }

    static double error(Complex computed, Complex exact) {
        return computed.subtract(exact).abs() / exact.abs();
    }
}
