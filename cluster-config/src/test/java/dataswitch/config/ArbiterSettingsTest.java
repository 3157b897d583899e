package dataswitch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.read.SettingsReader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArbiterSettingsTest {
    private static final String STORE = "store.url = \"jdbc:postgresql://127.0.0.1/switch\"";

    @TempDir
    Path folder;

    private ClusterSettings read(String seed, String arbiter, String store) throws Exception {
        Path file = Files.writeString(folder.resolve("a.conf"), """
                dataswitch {
                  cluster { listen = "127.0.0.11", seeds = ["%s", "127.0.0.12"], arbiter = %s }
                  %s
                  applications {}
                }""".formatted(seed, arbiter, store));
        return SettingsReader.read(file).node().cluster().orElseThrow();
    }

    @Test
    void theArbiterIsTheStoreOrOff() throws Exception {
        assertThat(read("127.0.0.11", "store", STORE).hasArbiter()).isTrue();
        assertThat(read("127.0.0.11", "off", "").hasArbiter()).isFalse();
        assertThatThrownBy(() -> read("127.0.0.11", "on", STORE)).hasMessageContaining("Write store or off");
    }

    @Test
    void anArbiterNeedsPostgresAndEveryNodeAsASeed() {
        assertThatThrownBy(() -> read("127.0.0.11", "store", "")).hasMessageContaining("Set store.url");
        assertThatThrownBy(() -> read("127.0.0.13", "store", STORE)).hasMessageContaining("every node must be a seed");
    }
}
