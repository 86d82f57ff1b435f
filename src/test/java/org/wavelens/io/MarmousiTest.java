package org.wavelens.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wavelens.model.Parameter.RHO;
import static org.wavelens.model.Parameter.VP;
import static org.wavelens.model.Parameter.VS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wavelens.io.internal.MarmousiFiles;
import org.wavelens.model.Model;

class MarmousiTest {
    @TempDir
    Path folder;

    @Test
    void readsTheRealFiles() {
        Marmousi real = Marmousi.find(Outside.data("marmousi2").resolve("..").toString(), folder);
        assertThat(real.isStandIn()).isFalse();
        assertThat(real.truth().name()).isEqualTo("Marmousi-II");
        assertThat(real.truth().field(VP).max()).isEqualTo(4766.60400390625);
        assertThat(real.truth().field(RHO).at(0, 440)).isCloseTo(1010, within(0.5));
        assertLayout(real);
    }

    @Test
    void withoutFilesTheStandInSaysWhatItIs() {
        Marmousi standIn = Marmousi.find(null, folder);
        assertThat(standIn.isStandIn()).isTrue();
        assertThat(standIn.smooth().name()).startsWith("Stand-in").doesNotContain("Marmousi");
        assertThat(standIn.truth()).isEqualTo(Marmousi.standIn().truth());
        assertThat(standIn.truth().field(VP).max()).isBetween(4400.0, 4800.0);
        assertThat(standIn.truth().field(VS).map(vs -> vs == 0 ? 1e9 : vs).min())
                .isBetween(850.0, 1100.0);
        assertLayout(standIn);
    }

    private static void assertLayout(Marmousi set) {
        for (Model model : List.of(set.truth(), set.smooth(), set.start1d())) {
            assertThat(model.fluid().mean()).isCloseTo(22.0 / 174, within(1e-12));
            assertThat(model.field(VP).at(5000, 420)).isCloseTo(1500, within(1e-6));
        }
        assertThat(set.start1d().field(VS).at(0, 2000))
                .isEqualTo(set.start1d().field(VS).at(7000, 2000));
        assertThat(set.survey().shot(1).sources().x(0)).isEqualTo(880);
        assertThat(set.survey().shot(1).receivers().x(1)).isEqualTo(820);
    }

    @Test
    void missingOrDamagedFilesAreAnError() throws IOException {
        Path files = Files.createDirectory(folder.resolve("marmousi2"));
        assertThatThrownBy(() -> Marmousi.load(folder)).hasMessageContaining("./wavelens data");
        Files.write(files.resolve("marmousi_II_marine.vp"), new byte[5]);
        assertThatThrownBy(() -> Marmousi.find(null, folder)).hasMessageContainingAll("lacks", "marine.vs");
        for (String name : MarmousiFiles.CHECKSUMS.keySet()) {
            Files.write(files.resolve(name), new byte[5]);
        }
        assertThatThrownBy(() -> Marmousi.find(null, folder)).hasMessageContaining("5 bytes and not 348000");
        Files.write(files.resolve("marmousi_II_marine.vp"), new byte[348000]);
        assertThatThrownBy(() -> Marmousi.find(null, folder)).hasMessageContaining("checksum");
    }
}
