package dataswitch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.app.MqttSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MqttSettingsTest {
    @TempDir
    Path folder;

    private MqttSettings read(String link) throws IOException, InvalidConfiguration {
        return (MqttSettings) SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
            dataswitch {
              links.broker { type = mqtt, %s }
              applications.a {
                gateways.8000 { service = app, subscribers = scada }
                clients.scada.mqtt { link = broker, topic = "fleet/scada" }
              }
            }""".formatted(link)))
                .links()
                .get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        connect = localhost                         | 1883
        connect = broker.example, tls = off         | 1883
        connect = broker.example, tls = on          | 8883
        connect = "broker.example:443", tls = on    | 443
        """)
    void theDefaultPortFollowsTls(String link, int port) throws Exception {
        assertThat(read(link).broker().port()).isEqualTo(port);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        connect = broker.example              | Add tls = on, or tls = off
        connect = localhost, password = p     | it needs user
        connect = localhost, client-id = ""   | client-id
        connect = localhost, version = 4      | version cannot be
        """)
    void aWrongLinkIsRefused(String link, String fault) {
        assertThatThrownBy(() -> read(link))
                .isInstanceOf(InvalidConfiguration.class)
                .hasMessageContaining(fault);
    }
}
