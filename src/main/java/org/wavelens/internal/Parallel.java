package org.wavelens.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** A loop over threads that stops as a whole: on the first failure, or when the caller is interrupted. */
public final class Parallel {
    private static final Executor POOL = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "wavelens-worker");
        thread.setDaemon(true);
        return thread;
    });

    private final int count;
    private final IntConsumer body;
    private final AtomicInteger next = new AtomicInteger();
    private final Semaphore ended = new Semaphore(0);
    private final Set<Thread> running = new HashSet<>();
    private final List<Throwable> failures = new ArrayList<>();

    private Parallel(int count, IntConsumer body) {
        this.count = count;
        this.body = body;
    }

    /** Runs indices 0 to count − 1, started in order. No worker is left running when this returns or throws. */
    public static void forEach(int count, int threads, IntConsumer body) {
        int workers = Math.min(count, threads);
        if (workers > 1) {
            new Parallel(count, body).run(workers);
            return;
        }
        for (int index = 0; index < count; index++) {
            Progress.checkInterrupt();
            body.accept(index);
        }
    }

    private void run(int workers) {
        for (int worker = 0; worker < workers; worker++) {
            POOL.execute(this::work);
        }
        boolean waited = false;
        try {
            ended.acquire(workers);
            waited = true;
        } catch (InterruptedException e) {
            throw new CancellationException("Interrupted");
        } finally {
            // Also reached when a notebook kernel stops this thread outright.
            if (!waited) {
                stop();
                ended.acquireUninterruptibly(workers);
            }
        }
        if (!failures.isEmpty()) {
            if (failures.get(0) instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) failures.get(0);
        }
    }

    private void work() {
        try {
            synchronized (this) {
                running.add(Thread.currentThread());
            }
            for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                body.accept(index);
            }
        } catch (RuntimeException | Error failure) {
            synchronized (this) {
                failures.add(failure);
            }
            stop();
        } finally {
            synchronized (this) {
                running.remove(Thread.currentThread());
            }
            ended.release();
        }
    }

    private synchronized void stop() {
        next.set(count);
        running.forEach(Thread::interrupt);
    }
}
