package org.wavelens.io;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wavelens.survey.Component;
import org.wavelens.survey.Source;

/** What the user has said about a file of traces. Only a fresh copy is ever changed. */
final class TraceOptions {
    List<Component> components = List.of();

    @Nullable
    Source source;

    @Nullable
    MapLine line;

    @Nullable
    Unit lengthUnit;

    double dt;
    double datum;
    boolean elevationsAreDepths;

    TraceOptions copy() {
        TraceOptions copy = new TraceOptions();
        copy.components = components;
        copy.source = source;
        copy.line = line;
        copy.lengthUnit = lengthUnit;
        copy.dt = dt;
        copy.datum = datum;
        copy.elevationsAreDepths = elevationsAreDepths;
        return copy;
    }

    Unit lengthUnit(TraceLayout layout) {
        if (lengthUnit != null) {
            return lengthUnit;
        }
        BinaryHeader binary = layout.binary();
        return binary != null && binary.get(BinaryHeader.MEASUREMENT_SYSTEM) == 2 ? Unit.FOOT : Unit.METRE;
    }
}
