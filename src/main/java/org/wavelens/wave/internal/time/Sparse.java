package org.wavelens.wave.internal.time;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A sparse matrix between two blocks, in groups that are applied one at a time, such as one for each column. */
final class Sparse {
    /** Gathers entries in any order. */
    static final class Builder {
        private record Entry(int group, int target, int source, double weight) {}

        private final List<Entry> entries = new ArrayList<>();

        void add(int group, int target, int source, double weight) {
            if (weight != 0) {
                entries.add(new Entry(group, target, source, weight));
            }
        }

        Sparse build(int groups, Arithmetic arithmetic) {
            entries.sort(Comparator.comparingInt(Entry::group));
            Sparse sparse = new Sparse(groups, entries.size(), arithmetic);
            for (int k = 0; k < entries.size(); k++) {
                Entry entry = entries.get(k);
                sparse.starts[entry.group + 1]++;
                sparse.indices[2 * k] = entry.target;
                sparse.indices[2 * k + 1] = entry.source;
                sparse.weights.set(k, entry.weight);
            }
            for (int group = 0; group < groups; group++) {
                sparse.starts[group + 1] += sparse.starts[group];
            }
            return sparse;
        }
    }

    private final int[] starts;
    private final int[] indices;
    private final Block weights;

    private Sparse(int groups, int size, Arithmetic arithmetic) {
        starts = new int[groups + 1];
        indices = new int[2 * size];
        weights = arithmetic.zeros(size);
    }

    /** target[at + t] += weight · source[from + s] for each entry of a group. */
    void apply(int group, Block target, int at, Block source, int from) {
        if (starts[group] < starts[group + 1]) {
            target.addSparse(at, source, from, indices, weights, starts[group], starts[group + 1]);
        }
    }
}
