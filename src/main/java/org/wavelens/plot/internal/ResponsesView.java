package org.wavelens.plot.internal;

import java.util.List;
import org.wavelens.model.Field;
import org.wavelens.model.Parameter;
import org.wavelens.plot.Figure;
import org.wavelens.plot.Plot;
import org.wavelens.probe.Responses;

/** Point-spread functions and contamination kernels. */
final class ResponsesView {
    private ResponsesView() {}

    /** A row holds everything that lands in one parameter, so its panels share a scale. */
    static Figure figure(Responses responses) {
        List<Parameter> parameters = responses.parameters();
        List<Field> fields = parameters.stream()
                .flatMap(responding -> parameters.stream().map(changed -> responses.field(changed, responding)))
                .toList();
        return Plot.grid(parameters.size(), fields)
                .symmetric()
                .sharedScaleByRow()
                .title(responses.title());
    }
}
