package org.wavelens.spark;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Require;

/** The one Spark context that Wavelens may start in a JVM, with what it was started from. */
record Connection(String master, Map<String, String> settings, SparkRunner runner) {
    private static final Pattern MASTER = Pattern.compile("local(\\[.+])?|yarn|(spark|k8s)://.+");
    private static final Pattern ADDRESS = Pattern.compile("(.+):(\\d{1,5})");
    private static final Pattern THIS_MACHINE =
            Pattern.compile("local(\\[.+])?|spark://(localhost|127\\.0\\.0\\.1):\\d+");
    private static final int CONNECT_MILLISECONDS = 10_000;
    /** Those of config/jvm.options that the kernels need and that cannot be set once a JVM runs. */
    private static final String KERNEL_FLAGS = "--add-modules=jdk.incubator.vector -XX:G1HeapRegionSize=1m";

    private static final Map<String, String> DEFAULTS = Map.of(
            "spark.app.name", "Wavelens",
            "spark.ui.enabled", "false",
            // An idle core takes any shot at once: fetching its data costs far less than waiting.
            "spark.locality.wait", "0",
            // Wavefields take 60 % of the heap. Observed data beyond this share goes to the executor's disk.
            "spark.memory.fraction", "0.2",
            // Gradients hardly compress.
            "spark.shuffle.compress", "false");

    private static @Nullable Connection current;

    static synchronized Spark open(String master, Map<String, String> settings) {
        Connection last = current;
        if (last != null && last.runner.isOpen() && last.master.equals(master) && last.settings.equals(settings)) {
            return last.runner;
        }
        SparkConf conf = configure(master, settings);
        if (master.startsWith("spark://")) {
            requireAnswer(master);
        }
        if (last != null) {
            last.runner.close();
        }
        SparkRunner runner = new SparkRunner(new JavaSparkContext(conf), true);
        current = new Connection(master, settings, runner);
        return runner;
    }

    private static SparkConf configure(String master, Map<String, String> settings) {
        Require.that(
                MASTER.matcher(master).matches(),
                "\"%s\" is not a Spark master; write spark://HOST:PORT, or local[2] for this machine",
                master);
        SparkConf conf = new SparkConf().setMaster(master);
        settings.forEach((key, value) -> {
            Require.that(key.startsWith("spark."), "\"%s\" is not a Spark setting; their names start with spark.", key);
            conf.set(key, value);
        });
        DEFAULTS.forEach(conf::setIfMissing);
        if (THIS_MACHINE.matcher(master).matches()) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1");
        }
        String flags = "spark.executor.extraJavaOptions";
        return conf.set(flags, (KERNEL_FLAGS + " " + conf.get(flags, "")).strip());
    }

    /** Spark itself would try for a minute, and then not say why it gave up. */
    private static void requireAnswer(String master) {
        IOException failure = null;
        for (String standby : master.substring("spark://".length()).split(",", -1)) {
            Matcher address = ADDRESS.matcher(standby);
            Require.that(address.matches(), "\"%s\" lacks a port; write spark://HOST:PORT, usually 7077", master);
            try (Socket socket = new Socket()) {
                var target = new InetSocketAddress(address.group(1), Integer.parseInt(address.group(2)));
                socket.connect(target, CONNECT_MILLISECONDS);
                return;
            } catch (IOException e) {
                failure = e;
            }
        }
        throw new IllegalStateException(
                "No Spark master answers at " + master + "; use the address that the master prints when it starts",
                failure);
    }
}
