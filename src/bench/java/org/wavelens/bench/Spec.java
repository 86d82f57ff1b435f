package org.wavelens.bench;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The settings of a job. They are chosen in bench/harness/work.py, which gives the peers the same ones. */
record Spec(Map<String, String> values) {
    static Spec parse(List<String> pairs) {
        return new Spec(pairs.stream()
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    }

    String text(String key) {
        if (!values.containsKey(key)) {
            throw new IllegalArgumentException("The job has no setting " + key + ", only " + values.keySet());
        }
        return values.get(key);
    }

    double number(String key) {
        return Double.parseDouble(text(key));
    }

    int count(String key) {
        return Integer.parseInt(text(key));
    }

    boolean is(String key) {
        return text(key).equals("True");
    }
}
