package org.wavelens.io;

import java.util.LinkedHashMap;
import java.util.Map;
import org.wavelens.inverse.InversionResult;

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
        }
        if (!parts.values.isEmpty()) {
            parts.notes.put("summary", result);
        }
        return parts;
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
