package org.wavelens.wave.internal;

import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import java.util.function.DoubleConsumer;
import org.wavelens.internal.Require;
import org.wavelens.model.Model;

/**
 * A task for every part of one simulation at one model: all that a thread or another machine needs.
 *
 * @param point names the settings and model; jobs with the same one may share kept parts
 * @param keep whether parts stay open for later jobs, as far as the memory budget allows
 */
public record Job(Settings settings, Model model, UUID point, boolean keep, Use use, Task task)
        implements Serializable {
    private static final long BYTES_PER_CELL = 400;
    private static final double USABLE = 0.9;

    /**
     * What the parts may take. A heap, or a stated budget, must also hold the model with its chain rule and its staggered
     * copies, and some garbage.
     */
    private long budget() {
        long heap = Runtime.getRuntime().maxMemory();
        long whole = settings.memory > 0 ? Math.min(settings.memory, heap) : heap;
        long free = (long) (USABLE * whole) - modelBytes();
        return Math.max(0, Math.min(settings.budget(), free));
    }

    private long modelBytes() {
        return BYTES_PER_CELL * model.grid().cells();
    }

    /** How many parts fit in this JVM at once, up to the number wanted. Throws if not even one does. */
    public int concurrency(Engine engine, int wanted) {
        long least = engine.memory(use).least();
        long budget = budget();
        Require.that(
                least <= budget,
                "This job cannot fit in memory: one %s needs at least %s, but the budget is %s (the JVM has %s). Use a"
                        + " coarser grid%s, or raise the budget with memory(bytes) and the JVM's -Xmx",
                settings.isTime() ? "shot" : "frequency",
                Require.bytes((least + modelBytes()) / USABLE),
                Require.bytes((double) settings.budget()),
                Require.bytes((double) Runtime.getRuntime().maxMemory()),
                settings.isTime() ? " or a shorter record" : "");
        return (int) Math.min(Math.min(wanted, engine.parts()), budget / Math.max(1, least));
    }

    /** Runs one part, while {@code concurrency} of them run in this JVM with {@code threads} threads each. */
    public Tally run(
            Engine engine, int index, List<Observed> observed, int concurrency, int threads, DoubleConsumer progress) {
        long budget = budget();
        long preferred = engine.memory(use).preferred();
        long share = Math.min(preferred, budget / concurrency);
        boolean allFit = (double) preferred * engine.parts() <= budget;
        boolean keeping = keep && use == Use.FIRST_ORDER;
        long room = keeping && allFit ? budget : budget - concurrency * share;
        KeptParts.Key key = new KeptParts.Key(point, index);
        Part kept = use == Use.SECOND_ORDER ? null : KeptParts.take(key);
        boolean stays = kept != null || (keeping && share == preferred && KeptParts.reserve(key, preferred, room));
        if (!stays) {
            KeptParts.shrink(point, room);
        }
        Part part = kept == null ? engine.open(index, use, share) : kept;
        Work work = new Work(threads, progress);
        boolean returned = false;
        try {
            double[][] arrays = task.run(new Task.Input(engine, part, engine.slots(index), observed, work));
            returned = stays && KeptParts.put(key, part);
            return new Tally(arrays, work.solves());
        } finally {
            if (!returned) {
                if (stays) {
                    KeptParts.forget(key);
                }
                part.close();
            }
        }
    }
}
