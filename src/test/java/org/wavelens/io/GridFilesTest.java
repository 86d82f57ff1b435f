package org.wavelens.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wavelens.model.Field;
import org.wavelens.model.Grid;

class GridFilesTest {
    private static final Grid GRID = Grid.of(30, 20, 10);
    private static final Field VP = Field.gradient(GRID, 1500, 3400).plus(Field.gaussian(GRID, 100, 100, 30));

    @TempDir
    Path folder;

    @Test
    void aWrongSizeNamesBoth() {
        Raw raw = Raw.at(folder.resolve("vp.bin"));
        raw.format(SampleFormat.FLOAT64).write(VP, Axes.XZ);
        assertThatThrownBy(() -> raw.field(GRID, Axes.XZ, "m/s")).hasMessageContainingAll("2400", "4800", "FLOAT64");
        assertThatThrownBy(() -> raw.field(GRID, Axes.XZ, "furlongs")).hasMessageContaining("furlongs");
    }

    @Test
    void aWrongByteOrderOrAxisOrderIsPointedOut() {
        Raw raw = Raw.at(folder.resolve("vp.bin"));
        for (Field field : new Field[] {VP, VP.times(1e-3), Field.constant(GRID, 1500)}) {
            raw.bigEndian().write(field, Axes.XZ);
            assertThatThrownBy(() -> raw.field(GRID, Axes.XZ, "")).hasMessageContaining("bigEndian()");
            assertThat(Samples.warnings(() -> raw.littleEndian().field(GRID, Axes.XZ, "")))
                    .contains("implausible");
            assertThat(Samples.warnings(() -> raw.bigEndian().field(GRID, Axes.XZ, "")))
                    .isEmpty();
        }
        raw.format(SampleFormat.INT16).bigEndian().write(VP, Axes.XZ);
        assertThatThrownBy(() -> raw.format(SampleFormat.INT16).field(GRID, Axes.XZ, ""))
                .hasMessageContaining("bigEndian()");
        raw.write(VP, Axes.ZX);
        assertThat(Samples.warnings(() -> raw.field(GRID, Axes.XZ, ""))).contains("more like Axes.ZX");
        raw.write(VP, Axes.XZ);
        assertThat(Samples.warnings(() -> raw.field(GRID, Axes.ZX, ""))).contains("more like Axes.XZ");
        for (Axes axes : Axes.values()) {
            raw.write(Field.layers(GRID, 1500, 100, 2500), axes);
            assertThat(Samples.warnings(() -> raw.field(GRID, axes, ""))).isEmpty();
        }
    }

    @Test
    void faintOrNoisyFieldsRaiseNoFalseAlarm() {
        Raw raw = Raw.at(folder.resolve("field.bin"));
        for (Field field : new Field[] {
            Field.random(GRID, 1).times(1e-24),
            Field.gaussian(GRID, 100, 100, 15),
            Field.constant(GRID, 1.1e-20),
            Field.spike(GRID, 50, 50).times(1e-19)
        }) {
            raw.write(field, Axes.XZ);
            assertThat(raw.field(GRID, Axes.XZ, "")).isEqualTo(field.map(value -> (float) value));
        }
    }

    @Test
    void anAbsurdShapeIsRefusedBeforeAllocation() throws IOException {
        String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (99999999999, 99999999999), }";
        Path path = Files.writeString(
                folder.resolve("a.npy"),
                "\u0093NUMPY\1\0" + (char) header.length() + "\0" + header,
                StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> Npy.open(path)).hasMessageContaining("but 0 follow the header");
    }

    @Test
    void rsfFollowsItsHistoryAndFindsItsBinary() throws IOException {
        Raw.at(folder.resolve("vp.rsf@"))
                .bigEndian()
                .write(Field.of(Grid.of(3, 2, 1), new double[] {1, 2, 3, 4, 5, 6}), Axes.XZ);
        Path path = Files.writeString(folder.resolve("vp.rsf"), """
                4.0 sfspike  models: someone@somewhere  Mon Jan  1 00:00:00 2024
                \tn1=9 d1=4 unit1="s" in="stdout"
                4.0 sfput  models: someone@somewhere  Mon Jan  1 00:00:01 2024
                \tn1=2 n2=3 n3=1 d1=0.0125 d2=0.0125 o2=1.1 unit1=km unit2="km" label="P speed, n1=7"
                \tdata_format="xdr_float" in="/no/such/folder/vp.rsf@"
                """);
        assertThat(Rsf.open(path).header()).containsEntry("n1", "2").containsEntry("label", "P speed, n1=7");
        Field field = Rsf.open(path).field(Axes.XZ, "km/s");
        assertThat(field.grid()).isEqualTo(Grid.of(3, 2, 12.5).withOrigin(1100, 0));
        assertThat(field.toDoubleArray()).containsExactly(1000, 2000, 3000, 4000, 5000, 6000);
        assertThat(Rsf.open(path).field(Axes.ZX, "").toDoubleArray()).containsExactly(1, 3, 5, 2, 4, 6);
        Files.delete(folder.resolve("vp.rsf@"));
        assertThatThrownBy(() -> Rsf.open(path).field(Axes.XZ, "")).hasMessageContaining("copy that file too");
    }

    @Test
    void rsfNeverGuessesKilometres() throws IOException {
        Files.writeString(folder.resolve("values.txt"), "1 2\n3 4\n");
        Path path = Files.writeString(
                folder.resolve("a.rsf"), "n1=2 n2=2 d1=0.01 d2=0.01 data_format=ascii_float in=values.txt");
        assertThatThrownBy(() -> Rsf.open(path).field(Axes.XZ, "")).hasMessageContaining("lengthUnit");
        assertThat(Rsf.open(path).lengthUnit("km").field(Axes.XZ, "").at(10, 0)).isEqualTo(3);
    }
}
