package org.wavelens.kernel;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;
import org.dflib.jjava.jupyter.kernel.DisplayStream;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.Renderer;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Progress;

/** Live progress bars and previews. Workers only register; one thread draws, at its own pace. */
final class ProgressBars implements Progress.Listener {
    /** Lets the notebook runner leave these outputs out of the saved notebook. */
    private static final String MARK = "wavelens_progress";

    private static final double SHOW_AFTER_SECONDS = 1;
    private static final long TICK_NANOS = 250_000_000;
    /** After drawing a preview, wait this many times as long, so that drawing takes little from the work. */
    private static final int PREVIEW_REST = 10;

    private final DisplayStream stream;
    private final Renderer renderer;
    private final Map<Progress, Bar> bars = new LinkedHashMap<>();
    /** A worker that is being cancelled may still report after the end. */
    private final Set<Progress> ended = Collections.newSetFromMap(new WeakHashMap<>());

    ProgressBars(DisplayStream stream, Renderer renderer) {
        this.stream = stream;
        this.renderer = renderer;
    }

    void start() {
        Progress.listen(this);
        Thread painter = new Thread(this::paintForever, "wavelens-progress");
        painter.setDaemon(true);
        painter.start();
    }

    @Override
    public synchronized void changed(Progress progress) {
        if (!ended.contains(progress)) {
            bars.computeIfAbsent(progress, Bar::new);
        }
    }

    @Override
    public synchronized void finished(Progress progress) {
        ended.add(progress);
        Bar bar = bars.remove(progress);
        if (bar != null) {
            bar.gauge.erase();
            bar.picture.erase();
        }
    }

    /** An interrupted cell ends before its work does, and its outputs cannot be changed afterwards. */
    synchronized void finishAll() {
        List.copyOf(bars.keySet()).forEach(this::finished);
    }

    private synchronized List<Bar> running() {
        return List.copyOf(bars.values());
    }

    private synchronized void show(Bar bar, Slot slot, DisplayData data) {
        if (bars.containsKey(bar.progress) && stream.isAttached()) {
            slot.set(data);
        }
    }

    private void paintForever() {
        while (true) {
            LockSupport.parkNanos(TICK_NANOS);
            for (Bar bar : running()) {
                if (bar.progress.elapsedSeconds() >= SHOW_AFTER_SECONDS) {
                    bar.paint();
                }
            }
        }
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    private final class Bar {
        final Progress progress;
        final Slot gauge = new Slot();
        final Slot picture = new Slot();
        private String shownText = "";
        private @Nullable Object shownPreview;
        private long nextPreview = System.nanoTime();

        Bar(Progress progress) {
            this.progress = progress;
        }

        void paint() {
            int percent = (int) (100 * progress.fraction());
            String state = percent + " %, " + progress.timeLeft();
            String text = progress.title() + ": " + state;
            if (!text.equals(shownText)) {
                shownText = text;
                DisplayData data = new DisplayData(text);
                data.putHTML(escape(progress.title()) + " <progress style=\"width:20em;margin:0 .5em\" max=\"100\""
                        + " value=\"" + percent + "\"></progress> " + state);
                data.putMetaData(MARK, "bar");
                show(this, gauge, data);
            }
            paintPreview();
        }

        @SuppressWarnings("ReferenceEquality") // Comparing two models cell by cell would cost more than it saves.
        private void paintPreview() {
            Object preview = progress.preview();
            long started = System.nanoTime();
            if (preview == null || preview == shownPreview || started - nextPreview < 0) {
                return;
            }
            shownPreview = preview;
            DisplayData data;
            try {
                data = renderer.render(preview);
            } catch (RuntimeException e) {
                data = new DisplayData("No preview: " + e.getMessage());
            }
            data.putMetaData(MARK, "preview");
            show(this, picture, data);
            nextPreview = System.nanoTime() + PREVIEW_REST * (System.nanoTime() - started);
        }
    }

    /** One output that is updated in place. Used only under the lock. */
    private final class Slot {
        private final String id = UUID.randomUUID().toString();
        private boolean shown;

        void set(DisplayData data) {
            data.setDisplayId(id);
            if (shown) {
                stream.updateDisplay(data);
            } else {
                stream.display(data);
            }
            shown = true;
        }

        /** The protocol cannot remove an output, only empty it. */
        void erase() {
            if (shown) {
                DisplayData nothing = new DisplayData("");
                nothing.putHTML("");
                nothing.putMetaData(MARK, "erased");
                set(nothing);
            }
        }
    }
}
