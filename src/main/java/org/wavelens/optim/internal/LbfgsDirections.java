package org.wavelens.optim.internal;

import java.util.ArrayList;
import java.util.List;

/** The two-loop recursion around a scaled preconditioner. The memory is s₀, y₀, s₁, y₁, …, oldest first. */
final class LbfgsDirections implements Directions {
    private static final double LEAST_COSINE = 1e-10;

    private final int pairs;

    LbfgsDirections(int pairs) {
        this.pairs = pairs;
    }

    @Override
    public Proposal propose(Outlook outlook) {
        List<double[]> memory = outlook.memory();
        Lesson lesson = (s, y) -> remember(memory, s, y);
        if (memory.isEmpty()) {
            return new Proposal(outlook.downhill(), Double.NaN, lesson);
        }
        int count = memory.size() / 2;
        double[] curvature = new double[count];
        double[] share = new double[count];
        double[] rest = Vectors.times(-1, outlook.reduced().gradient);
        for (int k = count - 1; k >= 0; k--) {
            curvature[k] = Vectors.dot(memory.get(2 * k), memory.get(2 * k + 1));
            share[k] = Vectors.dot(memory.get(2 * k), rest) / curvature[k];
            Vectors.addTo(rest, -share[k], memory.get(2 * k + 1));
        }
        double[] newest = memory.get(2 * count - 1);
        double scale = curvature[count - 1] / Vectors.dot(newest, outlook.precondition(newest));
        double[] direction = Vectors.times(scale, outlook.precondition(rest));
        for (int k = 0; k < count; k++) {
            double taken = Vectors.dot(memory.get(2 * k + 1), direction) / curvature[k];
            Vectors.addTo(direction, share[k] - taken, memory.get(2 * k));
        }
        return new Proposal(outlook.free().apply(direction), 1, lesson);
    }

    private List<double[]> remember(List<double[]> memory, double[] s, double[] y) {
        if (Vectors.dot(s, y) <= LEAST_COSINE * Vectors.norm(s) * Vectors.norm(y)) {
            return memory;
        }
        List<double[]> kept = new ArrayList<>(memory.subList(memory.size() / 2 < pairs ? 0 : 2, memory.size()));
        kept.add(s);
        kept.add(y);
        return kept;
    }
}
