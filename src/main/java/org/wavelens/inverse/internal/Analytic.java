package org.wavelens.inverse.internal;

import org.wavelens.optim.internal.Vectors;

/** A trace x with its Hilbert transform y, and the envelope √(x² + y² + floor), which the floor keeps smooth. */
record Analytic(double[] x, double[] y, double[] envelope) {
    static Analytic of(double[] x, double[] y, double floor) {
        double[] envelope = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            envelope[i] = Math.sqrt(x[i] * x[i] + y[i] * y[i] + floor);
        }
        return new Analytic(x, y, envelope);
    }

    /** The Hilbert transform, whose transpose is its negative. */
    static double[] hilbert(double[] trace) {
        RealFft fft = RealFft.atLeast(trace.length + trace.length / 4);
        double[] spectrum = fft.forward(trace);
        for (int k = 0; k < spectrum.length; k += 2) {
            double real = spectrum[k];
            spectrum[k] = spectrum[k + 1];
            spectrum[k + 1] = -real;
        }
        return fft.inverse(spectrum, trace.length);
    }

    /** A derivative with respect to the trace, from those with respect to x and y. */
    static double[] pull(double[] alongX, double[] alongY, double factor) {
        return Vectors.mix(factor, alongX, -factor, hilbert(alongY));
    }

    /** The largest x² + y². */
    static double peak(double[] x, double[] y) {
        double peak = 0;
        for (int i = 0; i < x.length; i++) {
            peak = Math.max(peak, x[i] * x[i] + y[i] * y[i]);
        }
        return peak;
    }

    /** 1 / envelope, or 0 where everything is silent. */
    double inverse(int i) {
        return envelope[i] == 0 ? 0 : 1 / envelope[i];
    }
}
