package org.wavelens.wave.internal;

import java.io.Serializable;
import java.util.List;
import org.wavelens.survey.Data;

/** The given data of one {@link Slot}, with {@link Data#validFrom} for each of its traces. Not to be changed. */
public record Observed(double[] values, double[] validFrom) implements Serializable {
    public static List<Observed> of(Data data, List<Slot> slots) {
        return slots.stream().map(slot -> of(data, slot)).toList();
    }

    private static Observed of(Data data, Slot slot) {
        double[] shot = data.toDoubleArray(slot.shot());
        double[] validFrom = data.validFrom(slot.shot());
        if (data.isTime()) {
            return new Observed(shot, validFrom);
        }
        int frequencies = data.frequencies().length;
        double[] values = new double[2 * validFrom.length];
        for (int trace = 0; trace < validFrom.length; trace++) {
            System.arraycopy(shot, 2 * (trace * frequencies + slot.frequency()), values, 2 * trace, 2);
        }
        return new Observed(values, validFrom);
    }
}
