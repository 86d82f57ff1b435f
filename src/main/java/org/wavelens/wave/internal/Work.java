package org.wavelens.wave.internal;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import org.wavelens.internal.Progress;

/** What an engine may use for one part, and where it reports. A wave solve is one source at one or all frequencies. */
public final class Work {
    private final int threads;
    private final DoubleConsumer progress;
    private final AtomicLong solves = new AtomicLong();

    public Work(int threads, DoubleConsumer progress) {
        this.threads = threads;
        this.progress = progress;
    }

    /** Threads for this part alone. Results must not depend on their number. */
    public int threads() {
        return threads;
    }

    /** Reports a share of one pass over the part's slots, and throws if the work was interrupted. */
    public void advance(double passes) {
        Progress.checkInterrupt();
        progress.accept(passes);
    }

    public void count(long waveSolves) {
        solves.addAndGet(waveSolves);
    }

    public long solves() {
        return solves.get();
    }
}
