package org.wavelens.internal;

import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * One piece of long work. Only the outermost of a thread is shown, so an inversion has one bar and not one per
 * gradient. Open and close it on one thread; advance it from any.
 */
public final class Progress implements AutoCloseable {
    /** Shows progress. Calls come from any thread and at any rate. */
    public interface Listener {
        void changed(Progress progress);

        void finished(Progress progress);
    }

    private static final ThreadLocal<Progress> OUTERMOST = new ThreadLocal<>();
    private static volatile Listener listener = new TerminalBar();

    private final String title;
    private final double total;
    private final long started = System.nanoTime();
    private final boolean shown;
    private double done;
    private double skipped;
    private volatile @Nullable Object preview;

    private Progress(String title, double total, boolean shown) {
        this.title = title;
        this.total = total;
        this.shown = shown;
    }

    public static Progress start(String title, double total) {
        Progress progress = new Progress(title, total, OUTERMOST.get() == null);
        if (progress.shown) {
            OUTERMOST.set(progress);
        }
        progress.announce();
        return progress;
    }

    /** Replaces the listener, and returns the one before. */
    public static Listener listen(Listener next) {
        Listener previous = listener;
        listener = next;
        return previous;
    }

    /** Throws {@link CancellationException}, and clears the flag, if this thread was interrupted. */
    public static void checkInterrupt() {
        if (Thread.interrupted()) {
            throw new CancellationException("Interrupted");
        }
    }

    public void advance(double amount) {
        synchronized (this) {
            done += amount;
        }
        announce();
    }

    /** Counts work that took no time, such as iterations read from a checkpoint. */
    public synchronized void skip(double amount) {
        done += amount;
        skipped += amount;
    }

    /** Offers a value for a notebook to draw under the bar. */
    public void preview(Object value) {
        preview = value;
        announce();
    }

    public @Nullable Object preview() {
        return preview;
    }

    public String title() {
        return title;
    }

    public synchronized double fraction() {
        return total > 0 ? Math.min(1, done / total) : 1;
    }

    public double elapsedSeconds() {
        return (System.nanoTime() - started) * 1e-9;
    }

    /** The time left in words, such as "3 min 20 s left". */
    public synchronized String timeLeft() {
        if (done <= skipped) {
            return "starting";
        }
        long seconds = (long) Math.ceil(elapsedSeconds() * Math.max(0, total - done) / (done - skipped));
        if (seconds >= 3600) {
            return seconds / 3600 + " h " + seconds % 3600 / 60 + " min left";
        }
        return (seconds >= 60 ? seconds / 60 + " min " : "") + seconds % 60 + " s left";
    }

    private void announce() {
        if (shown) {
            listener.changed(this);
        }
    }

    @Override
    public void close() {
        if (shown) {
            OUTERMOST.remove();
            listener.finished(this);
        }
    }
}
