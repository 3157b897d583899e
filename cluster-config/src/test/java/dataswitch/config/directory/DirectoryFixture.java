package dataswitch.config.directory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.Directory;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A configuration with a gateway on each service, beside a directory. */
record DirectoryFixture(Path folder, String config) {
    private static final String DEFAULT_CONFIG = """
            dataswitch {
              directory = "fleet.csv"
              links {
                radio { type = pei, device = "radio.tty" }
                smsc { type = smpp, connect = "127.0.0.1:2775", system-id = switch, password = x, country-code = 27 }
                sky { type = directip, listen = "127.0.0.1:10800", connect = "127.0.0.1:10801" }
                mail { type = smtp, listen = "127.0.0.1:2525", domain = "switch.example" }
              }
              cells { harbour { site = "-33.9, 18.4" }, hill { radios = ["7000-7999"] } }
              applications.fleet {
                gateways {
                  6400 { service = udp, listen = "127.0.0.1", subscribers = ["127.0.0.0/8"] }
                  10 { service = sds, link = radio, subscribers = ["1-999999"], handler = lip }
                  100 { service = sms, link = smsc, subscribers = ["083*"] }
                  300 { service = sbd, link = sky, subscribers = ["300234*"] }
                  25 { service = email, link = mail, subscribers = ["*@depot.example"] }
                }
                routes = []
              }
              applications.water {}
            }
            """;

    static DirectoryFixture in(Path folder) {
        return new DirectoryFixture(folder, DEFAULT_CONFIG);
    }

    DirectoryFixture with(String original, String replacement) {
        assertThat(config).contains(original);
        return new DirectoryFixture(folder, config.replace(original, replacement));
    }

    DirectoryFixture withRoute(String from, String to) {
        return with("routes = []", "routes = [{ from = \"%s\", to = \"%s\" }]".formatted(from, to));
    }

    DirectoryFixture withoutDirectory() {
        return with("directory = \"fleet.csv\"", "");
    }

    SwitchSettings read(byte[] csv) throws IOException, InvalidConfiguration {
        Files.write(folder.resolve("fleet.csv"), csv);
        return SettingsReader.read(Files.writeString(folder.resolve("switch.conf"), config));
    }

    SwitchSettings read(String csv) throws IOException, InvalidConfiguration {
        return read(csv.getBytes(UTF_8));
    }

    List<Directory.Entry> entries(String csv) throws IOException, InvalidConfiguration {
        return read(csv).directory().entries();
    }

    /** Returns the errors as they are printed, but without the folder in the file names. */
    List<String> faults(byte[] csv) throws IOException {
        try {
            read(csv);
            return List.of();
        } catch (InvalidConfiguration e) {
            return e.getMessage()
                    .replace(folder + folder.getFileSystem().getSeparator(), "")
                    .lines()
                    .toList();
        }
    }

    List<String> faults(String csv) throws IOException {
        return faults(csv.getBytes(UTF_8));
    }

    String onlyFault(String csv) throws IOException {
        List<String> faults = faults(csv);
        assertThat(faults).hasSize(1);
        return faults.get(0);
    }
}
