package org.wavelens.spark;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.wavelens.survey.Data;
import scala.Tuple2;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/**
 * Keeps parts where their data and wavefields are. The lineage of cached data is a request to the driver, so the driver
 * needs no copy of it, and what an executor loses is simply asked for again.
 */
final class Placement {
    private record Cached(WeakReference<Data> data, int parts, JavaPairRDD<Integer, byte[]> inputs) {}

    private record PartOf(int part, int parts) {}

    private final JavaSparkContext context;
    private final List<Cached> cached = new ArrayList<>();
    private final Map<PartOf, String> lastRun = new HashMap<>();

    Placement(JavaSparkContext context) {
        this.context = context;
    }

    /** A partition for each part, with its index and its serialized list of observed slots. */
    synchronized JavaPairRDD<Integer, byte[]> inputs(int parts, @Nullable Data data) {
        forget(entry -> entry.data.refersTo(null));
        if (data == null) {
            return indices(parts).mapToPair(part -> new Tuple2<>(part, Wire.write(List.of())));
        }
        for (Cached entry : cached) {
            if (entry.data.refersTo(data) && entry.parts == parts) {
                return entry.inputs;
            }
        }
        JavaPairRDD<Integer, byte[]> inputs = indices(parts)
                .mapToPair(part -> new Tuple2<>(part, new Uplink().transfer(new Message.NeedsData(part))))
                .persist(StorageLevel.MEMORY_AND_DISK());
        cached.add(new Cached(new WeakReference<>(data), parts, inputs));
        return inputs;
    }

    private JavaRDD<Integer> indices(int parts) {
        List<Tuple2<Integer, Seq<String>>> placed = new ArrayList<>();
        for (int part = 0; part < parts; part++) {
            String executor = lastRun.get(new PartOf(part, parts));
            placed.add(new Tuple2<>(part, seq(executor == null ? List.<String>of() : List.of(executor))));
        }
        ClassTag<Integer> tag = ClassTag.apply(Integer.class);
        return context.sc().makeRDD(seq(placed), tag).toJavaRDD();
    }

    private static <T> Seq<T> seq(List<T> values) {
        return CollectionConverters.asScala(values).toList();
    }

    synchronized void started(Message.Started start, int parts) {
        // Spark's spelling of a preference for one executor.
        lastRun.put(new PartOf(start.part(), parts), "executor_" + start.host() + "_" + start.executor());
    }

    synchronized void forgetAll() {
        forget(entry -> true);
    }

    private void forget(Predicate<Cached> which) {
        List<Cached> gone = cached.stream().filter(which).toList();
        gone.forEach(entry -> entry.inputs.unpersist(false));
        cached.removeAll(gone);
    }
}
