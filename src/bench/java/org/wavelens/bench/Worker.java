package org.wavelens.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.wavelens.io.Marmousi;

/** Wavelens as a contender: it stays warm and times jobs on request. bench/harness/protocol.py has the protocol. */
public final class Worker {
    private static final class Loaded {
        // Not at the start, where its memory would count as that of imports.
        static final Marmousi MARMOUSI = Marmousi.load();
    }

    private final Map<String, Job> jobs = new HashMap<>();
    private Job.Outcome last = new Job.Outcome(() -> new double[0]);

    private Worker() {}

    /** Answers the requests on standard input until it closes. */
    public static void main(String[] arguments) throws IOException {
        Worker worker = new Worker();
        reply(Map.of("version", Runtime.version()));
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            reply(worker.answer(List.of(line.split("\t"))));
        }
    }

    private Map<String, Object> answer(List<String> request) throws IOException {
        Map<String, Object> facts = new HashMap<>();
        switch (request.get(0)) {
            case "model" -> facts.put("name", Loaded.MARMOUSI.name());
            case "prepare" ->
                jobs.put(request.get(1), prepare(request.get(2), Spec.parse(request.subList(3, request.size()))));
            case "run" -> {
                long start = System.nanoTime();
                last = jobs.get(request.get(1)).run();
                facts.put("seconds", (System.nanoTime() - start) / 1e9);
                facts.putAll(last.facts());
            }
            case "save" -> {
                double[] values = last.values().get();
                ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
                bytes.order(ByteOrder.nativeOrder()).asDoubleBuffer().put(values);
                Files.write(Path.of(request.get(1)), bytes.array());
            }
            default -> throw new IllegalArgumentException("Unknown request " + request);
        }
        return facts;
    }

    private Job prepare(String kind, Spec spec) {
        return switch (kind) {
            case "spectra" -> FrequencyJobs.spectra(spec);
            case "inversion" -> FrequencyJobs.inversion(spec);
            default -> new TimeJobs(Loaded.MARMOUSI).prepare(kind, spec);
        };
    }

    private static void reply(Map<String, ?> facts) {
        System.out.println(facts.entrySet().stream()
                .map(fact -> "\t" + fact.getKey() + "=" + fact.getValue())
                .collect(Collectors.joining("", "@done", "")));
    }
}
