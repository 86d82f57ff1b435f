package org.wavelens.bench;

import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.wavelens.io.Marmousi;

/** The forward run under JMH, on the vector kernels (float) and on the reference (double). */
@State(Scope.Benchmark)
public class ForwardBenchmark {
    @Param({"FLOAT", "DOUBLE"})
    public String precision;

    /** The other settings, as key=value pairs between semicolons; {@code ./wavelens bench jmh} gives them. */
    @Param("")
    public String settings;

    private Job job;

    /** Builds the model and the simulation. */
    @Setup
    public void prepare() {
        Spec spec = Spec.parse(List.of((settings + ";precision=" + precision).split(";")));
        job = new TimeJobs(Marmousi.load()).prepare("forward", spec);
    }

    /** One shot, from the model to the traces. */
    @Benchmark
    public Object forward() {
        return job.run();
    }
}
