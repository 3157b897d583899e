package dataswitch.node.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.read.SettingsReader;
import dataswitch.loadtest.replay.Target;
import dataswitch.node.admin.OutletsView;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The settings are only read, so no address in them is ever used. */
class IsolationTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            links.b { type = smtp, connect = "127.0.0.1:2525", domain = "switch.example" } |
            links.b { type = sdr, connect = "127.0.0.1:4177", issi = 2, pass-number = 1 } | link b (sdr 127.0.0.1:4177)
            links.b { type = smpp, connect = "a.example:2775", system-id = a, password = b } | (smpp a.example
            links.b { type = mqtt, connect = "127.0.0.1:1883" } | link b (mqtt
            links.b { type = gsm-modem, device = "/dev/ttyUSB1" } | link b (gsm-modem
            store.url = "jdbc:postgresql://127.0.0.1/switch" | PostgreSQL
            X.gateways.6401 { service = udp, listen = "0.0.0.0", subscribers = ["198.51.100.7"] } | gateway 6401
            X.gateways.6401 { service = tcp, listen = "::", subscribers = ["2001:db8::/32"] } | gateway 6401
            X.mlp-clients.m { password = "0123456789abcdef", push-to = "https://cad.example/" } | cad.example:443
            X.clients.c.webhook { url = "https://cad.example/", format = osmand } | cad.example:443
            """)
    void everyWayOutThatIsNotTheReplaysOwnIsRefused(String setting, String objection) throws Exception {
        Path file = Files.writeString(
                folder.resolve("switch.conf"), """
                dataswitch {
                  links.a { type = sdr, connect = "127.0.0.1:4176", issi = 1, pass-number = 1 }
                  applications.x.gateways {
                    6400 { service = udp, listen = "127.0.0.1", subscribers = ["127.0.0.0/8"] }
                    130 { service = sds, link = a, subscribers = "*" }
                    8000 { service = app, subscribers = "*" }
                  }
                  %s
                }""".formatted(setting.replace("X.", "applications.x.")));
        List<Target> targets = List.of(Target.parse("udp 6400"), Target.parse("sdr 4176 130"));

        List<String> objections = new Isolation(1, OutletsView.of(SettingsReader.read(file)), targets).objections();

        if (objection == null) assertThat(objections).isEmpty();
        else assertThat(objections).anyMatch(it -> it.contains(objection));
        assertThat(new Isolation(2, OutletsView.of(SettingsReader.read(file)), targets).objections())
                .anyMatch(it -> it.contains("cluster"));
    }
}
