package org.wavelens.wave.internal;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.wavelens.internal.Parallel;
import org.wavelens.survey.Data;

/** Runs parts on this machine's threads. Threads beyond the number of parts work inside them. */
public final class Threads implements Runner {
    @Override
    public Tally sum(Request request) {
        TreeSum sum = new TreeSum(request.engine().parts());
        collect(request, (tally, index) -> sum.add(index, tally));
        return sum.total();
    }

    @Override
    public void collect(Request request, ObjIntConsumer<Tally> sink) {
        Job job = request.job();
        Engine engine = request.engine();
        Data data = request.data();
        int threads = job.settings().threadCount();
        int concurrency = job.concurrency(engine, threads);
        Parallel.forEach(engine.parts(), concurrency, index -> {
            List<Observed> observed = data == null ? List.of() : Observed.of(data, engine.slots(index));
            sink.accept(
                    job.run(engine, index, observed, concurrency, threads / concurrency, request.progress()), index);
        });
    }
}
