package dataswitch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The settings of the journal, of usage and of quotas. */
class RecordsSettingsTest {
    @TempDir
    Path folder;

    private SwitchSettings read(String settings) throws IOException, InvalidConfiguration {
        return SettingsReader.read(
                Files.writeString(folder.resolve("a.conf"), """
                dataswitch {
                  applications.a.gateways.1 { service = udp, listen = "127.0.0.1:6400", subscribers = "*" }
                  applications.b.gateways.2 { service = udp, listen = "127.0.0.1:6401", subscribers = "*" }
                  %s
                }""".formatted(settings.replace("A.", "applications.a."))));
    }

    @Test
    void theJournalIsOnWithoutBodiesAndAGatewayOverridesTheDefault() throws Exception {
        assertThat(read("").journal())
                .isEqualTo(new JournalSettings(Optional.of(Duration.ofDays(7)), 2L << 30, Set.of(), Set.of()));
        assertThat(read("journal = off").journal().keep()).isEmpty();
        assertThat(read("journal.bodies = on, A.gateways.1.journal.bodies = off")
                        .journal()
                        .withBodies())
                .containsExactly(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            journal.keep = 7                             | unit
            journal.max-sise = 1GiB                      | Did you mean "max-size"?
            A.gateways.1.journal = bodies                | on
            usage.time-zone = Cape_Town                  | no such time zone
            A.quotas.3.parts = 1                         | there is no gateway "3"
            A.quotas.2.parts = 1                         | Add b to its may-reach
            A.quotas.1 { parts = 1, telegrams = 1 }      | either telegrams or parts
            A.quotas.1 { parts = 1, warn-at = 80 }       | warn-at
            """)
    void aFaultIsNamed(String settings, String message) {
        assertThatThrownBy(() -> read(settings))
                .isInstanceOf(InvalidConfiguration.class)
                .hasMessageContaining(message);
    }
}
