package org.wavelens.io;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.wavelens.inverse.InversionResult;
import org.wavelens.model.Model;
import org.wavelens.model.Parameter;
import org.wavelens.probe.Coverage;
import org.wavelens.probe.CrossTalk;
import org.wavelens.probe.Eigenpairs;
import org.wavelens.probe.HessianMatrix;
import org.wavelens.probe.LocalHessian;
import org.wavelens.probe.NewtonDirection;
import org.wavelens.probe.ParameterMaps;
import org.wavelens.probe.Posterior;
import org.wavelens.probe.Radiation;
import org.wavelens.probe.Ranking;

/** What an archive keeps of a result that is tied to a live problem or Hessian: its values, and notes on it. */
final class Parts {
    final Map<String, Object> values = new LinkedHashMap<>();
    final Map<String, Object> notes = new LinkedHashMap<>();

    private Parts() {}

    /** Empty for anything that is stored whole. */
    static Parts of(Object result) {
        Parts parts = new Parts();
        if (result instanceof InversionResult inversion) {
            parts.add(inversion);
        } else if (result instanceof CrossTalk report) {
            parts.add(report);
        } else if (result instanceof Ranking ranking) {
            parts.values.put("table", ranking.table());
            for (int rank = 0; rank < ranking.names().size(); rank++) {
                parts.values.put(
                        "rank" + (rank + 1), ranking.report(ranking.names().get(rank)));
            }
        } else if (result instanceof ParameterMaps maps) {
            parts.values.put("fields", maps.perturbation());
        } else if (result instanceof HessianMatrix matrix) {
            parts.add(matrix.array(), matrix.model(), matrix.parameters());
        } else if (result instanceof LocalHessian blocks) {
            parts.add(blocks.array(), blocks.model(), blocks.parameters());
        } else if (result instanceof Eigenpairs pairs) {
            parts.values.put("values", pairs.values());
            for (int index = 0; index < pairs.rank(); index++) {
                parts.values.put("vector" + index, pairs.vector(index));
            }
        } else if (result instanceof Posterior posterior) {
            parts.values.put("deviation", posterior.deviation().perturbation());
            parts.values.put("reduction", posterior.reduction().perturbation());
            parts.values.put("eigenvalues", posterior.eigenvalues());
        } else if (result instanceof NewtonDirection newton) {
            parts.values.put("direction", newton.direction());
            parts.values.put("table", newton.table());
        } else if (result instanceof Radiation radiation) {
            parts.values.put("table", radiation.table());
        } else if (result instanceof Coverage coverage) {
            parts.values.put("table", coverage.table());
        }
        if (!parts.values.isEmpty()) {
            parts.notes.put("summary", result);
        }
        return parts;
    }

    private void add(INDArray array, Model model, List<Parameter> parameters) {
        values.put("array", array);
        values.put("model", model);
        notes.put("parameters", parameters);
    }

    /** Maps are numbered like the rows of the table, because a parameter's name may hold any character. */
    private void add(CrossTalk report) {
        values.put("table", report.table());
        List<Parameter> mapped = report.isMap() ? report.parameters() : List.of();
        for (int i = 0; i < mapped.size(); i++) {
            values.put("lengthX" + i, report.lengthXMap(mapped.get(i)));
            values.put("lengthZ" + i, report.lengthZMap(mapped.get(i)));
            for (int j = 0; j < mapped.size(); j++) {
                values.put("from" + i + "into" + j, report.leakageMap(mapped.get(i), mapped.get(j)));
            }
        }
    }

    private void add(InversionResult inversion) {
        values.put("model", inversion.model());
        values.put("start", inversion.start());
        values.put("history", inversion.history());
        for (int stage = 0; stage < inversion.stageModels().size(); stage++) {
            values.put("stage" + stage, inversion.stageModels().get(stage));
        }
        notes.put("parameters", inversion.parameters());
        notes.put("solves", inversion.solves());
        notes.put("stopReasons", inversion.stopReasons());
    }
}
