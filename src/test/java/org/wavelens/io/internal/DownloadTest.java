package org.wavelens.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DownloadTest {
    private final Map<String, String> served = new ConcurrentHashMap<>(Map.of("/a", "first", "/b", "other"));
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private URI base;

    @TempDir
    Path folder;

    @BeforeEach
    void serve() throws IOException, URISyntaxException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        server = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            requests.add(path);
            byte[] body = served.getOrDefault(path, "none").getBytes(UTF_8);
            exchange.sendResponseHeaders(served.containsKey(path) ? 200 : 404, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        base = new URI(
                "http", null, loopback.getHostAddress(), server.getAddress().getPort(), "/", null, null);
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private int fetch() {
        Map<String, String> checksums = new TreeMap<>(Map.of(
                "a", MarmousiFiles.checksum("first".getBytes(UTF_8)),
                "b", MarmousiFiles.checksum("other".getBytes(UTF_8))));
        return Download.fetch(base, checksums, 5, folder.resolve("new"));
    }

    @Test
    void fetchesOnlyWhatIsMissingOrDamaged() throws IOException {
        assertThat(fetch()).isEqualTo(2);
        assertThat(fetch()).isZero();
        Files.writeString(folder.resolve("new/b"), "wrong");
        assertThat(fetch()).isEqualTo(1);
        assertThat(requests).containsExactly("/a", "/b", "/b");
        assertThat(folder.resolve("new/b")).hasContent("other");
    }

    @Test
    void aBadAnswerIsNamedAndLeavesNothingBehind() {
        served.put("/b", "wrong");
        assertThatThrownBy(this::fetch).hasMessageContainingAll("/b", "SHA-256");
        served.put("/b", "ot");
        assertThatThrownBy(this::fetch).hasMessageContaining("expected 5 bytes but got 2");
        served.put("/b", "other and more");
        assertThatThrownBy(this::fetch).hasMessageContaining("got more");
        served.remove("/b");
        assertThatThrownBy(this::fetch).hasMessageContaining("404");
        assertThat(folder.resolve("new").toFile().list()).containsExactly("a");
    }
}
