package org.wavelens.spark;

import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.wavelens.wave.Cluster;

/**
 * An Apache Spark cluster for {@code simulation.on(cluster)}. Each shot, or each frequency, is one task, and the results
 * are those of threads, bit for bit. Not for users to implement.
 */
public sealed interface Spark extends Cluster, AutoCloseable permits SparkRunner {
    /** Connects to a master, such as {@code spark://host:7077} or {@code local[2]}. */
    static Spark cluster(String master) {
        return cluster(master, Map.of());
    }

    /**
     * Connects with Spark settings, such as {@code spark.executor.memory}. A JVM has one connection: the same arguments
     * give the open one again, and others close it first.
     */
    static Spark cluster(String master, Map<String, String> settings) {
        return Connection.open(master, Map.copyOf(settings));
    }

    /** Works in a context that you started, and that {@link #close} leaves running. */
    static Spark cluster(JavaSparkContext context) {
        return new SparkRunner(context, false);
    }

    /** Frees the data that executors hold, and stops the context if Wavelens started it. */
    @Override
    void close();
}
