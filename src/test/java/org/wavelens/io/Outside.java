package org.wavelens.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Other people's data and programs. A test that asks for one that is absent is skipped. */
final class Outside {
    private Outside() {}

    static Path data(String name) {
        String root = System.getenv("WAVELENS_DATA");
        assumeTrue(root != null && Files.isDirectory(Path.of(root, name)), "WAVELENS_DATA has no folder " + name);
        return Path.of(root, name);
    }

    /** Runs a script in a folder, with NumPy as np and with segyio, and fails if the script does. */
    static void python(Path folder, String script) throws IOException, InterruptedException {
        String python = System.getenv("WAVELENS_PYTHON");
        assumeTrue(python != null && !python.isBlank(), "WAVELENS_PYTHON names no Python with NumPy and segyio");
        Path file = Files.writeString(folder.resolve("script.py"), "import numpy as np, segyio\n" + script);
        Process process = new ProcessBuilder(python, file.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
