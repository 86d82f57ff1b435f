package org.wavelens.wave.internal.time;

import org.wavelens.internal.Sinc;

/** A low-pass response in hertz: 1 up to {@code pass}, 0 from {@code stop}, and the integral of a Kaiser window between. */
record Band(double pass, double stop) {
    private static final double BETA = 7.5;
    private static final double[] STEP = step(2048);

    private static double[] step(int intervals) {
        double[] step = new double[intervals + 1];
        for (int i = intervals - 1; i >= 0; i--) {
            step[i] = step[i + 1] + Sinc.kaiser((2 * i + 1.0) / intervals - 1, BETA);
        }
        for (int i = intervals; i >= 0; i--) {
            step[i] /= step[0];
        }
        return step;
    }

    double gain(double hertz) {
        double position = Math.max(0, Math.min(1, (hertz - pass) / (stop - pass))) * (STEP.length - 1);
        int i = Math.min(STEP.length - 2, (int) position);
        return STEP[i] + (position - i) * (STEP[i + 1] - STEP[i]);
    }

    /** The half length, in seconds, of its impulse response. */
    double reach() {
        return Math.sqrt(BETA * BETA + Math.PI * Math.PI) / (Math.PI * (stop - pass));
    }
}
