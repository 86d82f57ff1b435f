package org.wavelens.inverse.internal;

import java.io.Serializable;
import org.wavelens.optim.internal.Vectors;

/** A misfit of one trace. */
public interface TraceMeasure extends Serializable {
    /** Traces weaker than this share of a typical one fade out of a misfit that ignores amplitudes. */
    double FLOOR = 1e-3;

    /**
     * An observed trace.
     *
     * @param level the RMS amplitude of a typical observed trace of its shot; 0 if all are silent
     */
    record Trace(double[] values, double dt, boolean time, double level) {
        /** The sum of squares below which a trace fades out. */
        public double floor() {
            return FLOOR * FLOOR * level * level * values.length;
        }

        /** Near 1 for a trace well above the floor, and 0 for a silent one. */
        public double presence() {
            double energy = Vectors.dot(values, values);
            return energy == 0 ? 0 : energy / (energy + floor());
        }
    }

    /** The measure at one predicted trace. */
    interface Local {
        double value();

        /** A new array. */
        double[] derivative();

        /** A new array: the second derivative times a change, exact or its positive Gauss-Newton part. */
        double[] curvature(double[] change, boolean exact);
    }

    Local at(double[] predicted, Trace observed);

    /** The misfit of a wholly wrong prediction. */
    default double size(Trace observed) {
        return at(new double[observed.values().length], observed).value();
    }
}
