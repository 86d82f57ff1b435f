package org.wavelens.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wavelens.model.Grid;
import org.wavelens.survey.Points;
import org.wavelens.survey.Wavelet;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class CsvTest {
    private static final Points POINTS = Points.of(100, 12.5, 1250.5, -3);

    @TempDir
    Path folder;

    private Csv csv(String text) throws IOException {
        return Csv.open(Files.writeString(folder.resolve("table.txt"), text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x,z\n100,12.5\n1250.5,-3\n",
                "100,12.5\r1250.5,-3",
                "  100   12.5\n 1250.5 -3.0\n",
                "100 12,5\n1250,5 -3\n",
                "100, 12.5\n1250.5, -3\n",
                "X\tZ\r\n100\t12.5\r\n\r\n1250.5\t-3\r\n",
                "100\t\t12.5\n1250.5\t-3\n",
                "sep=;\nx;z\n100;12,5\n1.250,5;−3\n;\n",
                "x;z\n100;12,5\n1\u202f250,5;-3\n",
                "\"x\",\"z\"\n\"100\",\"12.5\"\n\"1,250.5\",\"-3\"\n",
                "Survey 2024, line 7\n\nDepth [m],X (km)\n12.5,0.1\n# moved\n-3,1.2505\n",
                "# z x\n1.25D+01 1.0e2 # first\n-3 +1250.5\n",
                "# receiver positions\n100 12.5\n1250.5 -3\n",
                "x (km) z (m)\n0.1 12.5\n1.2505 -3\n",
                "x_km,elevation\n0.1,-12.5\n1.2505,3\n",
                "x,z\nkm,cm\n0.1,1250\n1.2505,-300\n",
                ",name,x,y,z,\n0,\"a, b\",100,0,12.5,\n1,c,1250.5,0,-3,\n",
                "```\nname,x（m）,z\n\"two\nlines\",１００,12.5\nb,1250.5,-3\n```\n",
                "x (km),z\n-,m\n0.1,12.5\n1.2505,-3\n",
                "x  z\n--- ---\n100 12.5\n1250.5 -3\n",
                "R1 100 12.5\nR2 1250.5 -3\n"
            })
    void everyDialectGivesTheSamePoints(String text) throws IOException {
        assertThat(csv(text).points()).isEqualTo(POINTS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void everyUnicodeEncodingIsDetected(String encoding) throws IOException {
        for (String mark : new String[] {"\ufeff", encoding.equals("UTF-32LE") ? "\ufeff" : ""}) {
            Path path = Files.writeString(
                    folder.resolve("a.csv"), mark + "x,z\n100,12.5\n1250.5,-3\n", Charset.forName(encoding));
            assertThat(Csv.open(path).points()).isEqualTo(POINTS);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x,z\n1,2\n3,4O\n => line 3, column \"z\": \"4O\" is not a number",
                "1O,2\n3,4\n5,6\n => line 1, column 1",
                "abc,2\n3,4\n5,6\n => line 1, \"abc,2\"",
                "x,z\n1\n3,4\n5,6\n => line 2, column \"z\": the value is missing",
                "x,z\n1,2\n3,4,5\n6,7\n => line 3",
                "x z\n1 2\n3\n4 5\n => line 3",
                "2\n1 2\n3 4\n => skip(1)",
                "x;z\n1,250;2\n => decimalComma() or decimalPoint()",
                "x;z\n1.250;2\n => decimalComma() or decimalPoint()",
                "x;z\n1,5;2.5\n => decimal mark",
                "x,z\n1,5,2,5\n => decimalComma()",
                "x (yd),z\n1,2\n => \"yd\" is unknown",
                "x (ms),z\n1,2\n => cannot be converted to m",
                "x,y\n1,2\n => no column of z",
                "x,y,z\n1,2,3\n4,5,6\n => y varies",
                "sx,gx,z\n1,2,3\n => could all be meant",
                "x,z\n#DIV/0!,2\n3,4\n => line 2",
                "n,x,z\na,1,2\nTotal,1,2\n => line 3",
                "n,x,z\na,1,2\n\"b,3,4\n => line 3 opens a quotation",
                "1 2 3\n => 3 columns of numbers",
                "x,z\n => no row of numbers"
            })
    void whatIsUnclearIsRefusedWithItsCause(String example) {
        String[] parts = example.split(" => ");
        assertThatThrownBy(() -> csv(parts[0]).points()).hasMessageContainingAll("table.txt", parts[1]);
    }

    @Test
    void optionsSettleWhatIsUnclear() throws IOException {
        assertThat(csv("x;z\n1,250;2\n").decimalComma().points()).isEqualTo(Points.of(1.25, 2));
        assertThat(csv("x;z\n1,250;2\n").decimalPoint().points()).isEqualTo(Points.of(1250, 2));
        assertThat(csv("1\n7 0.5 3\n").skip(1).columns("", "x (km)", "z").points())
                .isEqualTo(Points.of(500, 3));
        assertThat(csv("0,5\n-1,25\n").decimalComma().wavelet(0.1).toDoubleArray())
                .containsExactly(0.5, -1.25);
    }

    @Test
    void wavelets() throws IOException {
        Wavelet expected = Wavelet.of(new double[] {0, 1, -0.5}, 0.004);
        assertThat(csv("Time (ms),Source\n-4,0\n0,1\n4,-0.5\n").wavelet()).isEqualTo(expected.delayed(-0.004));
        assertThat(csv("0\n1\n-0.5\n").wavelet(0.004)).isEqualTo(expected);
        assertThatThrownBy(() -> csv("NaN\n0\n1\n").wavelet(0.1)).hasMessageContaining("line 1");
        assertThatThrownBy(() -> csv("0\n1\n").wavelet()).hasMessageContaining("wavelet(dt)");
        assertThatThrownBy(() -> csv("0 1\n1 1\n2 1\n4 1\n").wavelet()).hasMessageContainingAll("line 4", "even steps");
    }

    @Test
    void logsComeInSiWithTheirGaps() throws IOException {
        Path path = Files.writeString(
                folder.resolve("log.csv"),
                "Depth (ft);VP km/s;RHOB [g/cm³];Zone\n0;1,5;-999,25;Süd\n100;;2,1;b\n200;2,5;2,2;c\n",
                Charset.forName("windows-1252"));
        Table log = Csv.open(path).log("vp", "rhob");
        assertThat(log.columnNames()).containsExactly("depth (m)", "vp (m/s)", "rhob (kg/m³)");
        assertThat(log.doubleColumn(2).asDoubleArray()).containsExactly(Double.NaN, 2100, 2200);
        assertThat(Csv.open(path).profile(Grid.of(1, 4, 30.48), "vp").toDoubleArray())
                .containsExactly(1500, 2000, 2500, 2500);
        assertThat(Samples.warnings(() -> Csv.open(path).log())).contains("\"Zone\" holds text");
        assertThatThrownBy(() -> Csv.open(path).table("zone")).hasMessageContaining("encoding(");
        assertThat(Csv.open(path).encoding("windows-1252").table("zone").getString(0, "Zone"))
                .isEqualTo("Süd");
        assertThat(csv("z,q\n7,1\n9,8\n11,1\n13,2\n")
                        .profile(Grid.of(1, 2, 10), "q")
                        .toDoubleArray())
                .containsExactly(1, 3);
        assertThat(csv("z,q\n0,1\n15,1\n15,4\n30,4\n")
                        .profile(Grid.of(1, 4, 10), "q")
                        .toDoubleArray())
                .containsExactly(1, 1, 4, 4);
    }

    @Test
    void aLogTakesNeitherANullForADepthNorAnUnknownUnitForSi() throws IOException {
        assertThatThrownBy(() -> csv("depth,vp\n-999.25,1500\n10,1600\n").log())
                .hasMessageContainingAll("line 2", "depth is missing");
        Csv odd = csv("depth,vp (km/sek)\n0,1.5\n10,1.6\n");
        assertThat(Samples.warnings(() -> odd.profile(Grid.of(1, 2, 10), "vp"))).contains("km/sek", "not converted");
    }

    @Test
    void textStaysText() {
        Table table = Table.create(
                StringColumn.create("name", "007", "=1+1", "a,\"b\""),
                DoubleColumn.create("gain", -1, 0.1, Double.NaN));
        Path path = Csv.write(folder.resolve("out.csv"), table);
        assertThat(path).hasContent("name,gain\n007,-1.0\n\"'=1+1\",0.1\n\"a,\"\"b\"\"\",\n");
        assertThat(Csv.open(path).table("name").stringColumn(0).asList()).containsExactly("007", "'=1+1", "a,\"b\"");
    }
}
