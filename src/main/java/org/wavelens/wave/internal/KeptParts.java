package org.wavelens.wave.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The parts that this JVM keeps open between Hessian products. They share one memory budget, and those of the point
 * used longest ago give way first. Keeping saves wave solves and never changes a result.
 */
public final class KeptParts {
    record Key(UUID point, int index) {}

    private static final class Entry {
        final long bytes;
        /** Null while a thread is using it. */
        @Nullable
        Part part;

        Entry(long bytes) {
            this.bytes = bytes;
        }
    }

    private static final Map<Key, Entry> ENTRIES = new LinkedHashMap<>(16, 0.75f, true);

    private KeptParts() {}

    static synchronized @Nullable Part take(Key key) {
        Entry entry = ENTRIES.get(key);
        if (entry == null) {
            return null;
        }
        Part part = entry.part;
        entry.part = null;
        return part;
    }

    static synchronized boolean reserve(Key key, long bytes, long room) {
        if (ENTRIES.containsKey(key) || !shrink(key.point(), room - bytes)) {
            return false;
        }
        ENTRIES.put(key, new Entry(bytes));
        return true;
    }

    static synchronized boolean put(Key key, Part part) {
        Entry entry = ENTRIES.get(key);
        if (entry != null) {
            entry.part = part;
        }
        return entry != null;
    }

    /** Closes the parts of other points until at most {@code room} bytes are kept, and says whether that sufficed. */
    static synchronized boolean shrink(UUID spared, long room) {
        long total = ENTRIES.values().stream().mapToLong(entry -> entry.bytes).sum();
        if (total > room) {
            for (Key key : List.copyOf(ENTRIES.keySet())) {
                if (total > room && !key.point().equals(spared)) {
                    total -= forget(key);
                }
            }
        }
        return total <= room;
    }

    static synchronized long forget(Key key) {
        Entry entry = ENTRIES.remove(key);
        if (entry == null) {
            return 0;
        }
        if (entry.part != null) {
            entry.part.close();
        }
        return entry.bytes;
    }

    /** Closes every part of a point that will not be used again. */
    public static synchronized void release(UUID point) {
        List.copyOf(ENTRIES.keySet()).stream()
                .filter(key -> key.point().equals(point))
                .forEach(KeptParts::forget);
    }
}
