package dataswitch.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.config.value.Listener;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsReaderTest {
    private static final String CLEAN = """
            dataswitch {
              applications.fleet {
                gateways {
                  6400 { service = udp, listen = "127.0.0.1", subscribers = ["127.0.0.0/8"] }
                  6401 { service = tcp, listen = "127.0.0.1", subscribers = ["127.0.0.3"], quiet-time = 2s }
                }
                routes = [{ from = "* 6400", to = ["127.0.0.3 6401"] }]
              }
            }
            """;

    @TempDir
    Path folder;

    private SwitchSettings read(byte[] content) throws IOException, InvalidConfiguration {
        return SettingsReader.read(Files.write(folder.resolve("switch.conf"), content));
    }

    private static void assertClean(SwitchSettings settings) {
        assertThat(settings.listeners())
                .map(Listener::toString)
                .containsExactly("tcp 127.0.0.1:8080", "udp 127.0.0.1:6400", "tcp 127.0.0.1:6401");
        assertThat(((IpSettings) settings.gateways().get(6401).transport())
                        .tcp()
                        .quietTime())
                .hasSeconds(2);
        assertThat(settings.routes()).singleElement().satisfies(route -> {
            assertThat(route.destinations()).hasToString("[127.0.0.3 6401]");
            assertThat(route.origin().line()).isEqualTo(7);
        });
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false", "windows-1252, false"})
    void aFileFromNotepadReadsLikeTheCleanFile(Charset charset, boolean marked) throws Exception {
        assertClean(read(((marked ? "\uFEFF" : "") + CLEAN.replace("\n", "\r\n") + "# Zürich").getBytes(charset)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            = udp              | = UDP
            = udp              | = " Udp "
            2s                 | 2 Seconds
            ["127.0.0.3"]      | 127.0.0.3
            "127.0.0.3 6401"   | "<127.0.0.3  6401>"
            "127.0.0.1"        | localhost
            """)
    void commonSpellingsReadLikeTheCleanFile(String clean, String typed) throws Exception {
        assertClean(read(CLEAN.replace(clean, typed).getBytes(UTF_8)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            quiet-time     | quite-time            | 5 | Did you mean "quiet-time"?
            service = udp  | sevrice = udp         | 4 | Did you mean "service"?
            = udp          | = upd                 | 4 | Did you mean "udp"?
            = udp          | = “udp”               | 4 | plain double quotes
            2s             | 2                     | 5 | it has no unit
            2s             | ${NO_SUCH_VARIABLE}   | 5 | Set that environment variable
            6401 {         | 6400 {                | 5 | port 6400 is given twice, here and on line 4
            3 6401         | 3 6402                | 7 | no gateway has that port identifier
            3 6401         | 4 6401                | 7 | Add it to that gateway's subscribers
            3 6401         | 1 6400                | 7 | a listener of this switch
            * 6400         | 192.0.2.1 6400        | 7 | the sender is not among
            6400 {         | 6400 { routing = user, | 7 | this route is never used
            tcp, listen = "127.0.0.1" | tcp, listen = "0.0.0.0:8080" | 5 | is taken by the listener
            routes         | may-reach = flet, routes | 7 | Did you mean "fleet"?
            6401"] }]      | 6401"] ]              | 7 | syntax error
            """)
    void aFaultNamesItsFileLineAndCure(String clean, String faulty, int line, String words) {
        assertThatThrownBy(() -> read(CLEAN.replace(clean, faulty).getBytes(UTF_8)))
                .isInstanceOf(InvalidConfiguration.class)
                .satisfies(refusal -> assertThat(refusal.getMessage().lines())
                        .anySatisfy(fault -> assertThat(fault)
                                .startsWith(folder.resolve("switch.conf") + ":" + line + ": ")
                                .contains(words)));
    }

    @Test
    void allFaultsAreNamedAtOnce() {
        String faulty = CLEAN.replace("= udp", "= upd").replace("2s", "soon").replace("routes", "rotues");
        assertThatThrownBy(() -> read(faulty.getBytes(UTF_8)))
                .satisfies(refusal -> assertThat(refusal.getMessage()).hasLineCount(3));
    }

    @Test
    void aPortBelongsToOneApplication() {
        String second =
                "dataswitch.applications.other.gateways.6400 { service = tcp, listen = \"::1\", subscribers = \"*\" }";
        assertThatThrownBy(() -> read((CLEAN + second).getBytes(UTF_8)))
                .hasMessageContaining("switch.conf:10: port 6400 is given twice");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.gateways { 130 { RADIO }, 130 { RADIO } }
            a { gateways.130 { RADIO }, gateways.130 { RADIO } }
            a.gateways.130 { RADIO }, b.gateways.130 { RADIO }
            """)
    void twoGatewaysOnOnePiAreToldHowToShareIt(String applications) {
        String file = "dataswitch { links.r { type = pei, device = x }, applications { %s } }"
                .formatted(applications.replace("RADIO", "service = sds, link = r, subscribers = \"*\""));
        assertThatThrownBy(() -> read(file.getBytes(UTF_8)))
                .message()
                .hasLineCount(1)
                .contains("port 130 is given twice", "another identifier with pi = 130");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            INCLUDE                                               | the file has no dataswitch
            dataswitch { INCLUDE }                                | dataswitch has no applications
            INCLUDE, dataswitch.store.password = ${NO_SUCH_VALUE} | ${NO_SUCH_VALUE} has no value
            """)
    void anEmptyIncludedFileIsNamedOnlyIfSomethingIsMissing(String file, String missing) throws Exception {
        Path empty = Files.writeString(folder.resolve("more.conf"), "# Nothing yet.\n");
        String include = "include \"more.conf\"";
        assertThatThrownBy(() -> read(file.replace("INCLUDE", include).getBytes(UTF_8)))
                .hasMessageContaining(missing + ", and the included file " + empty + " is empty");
        assertClean(read((CLEAN + include).getBytes(UTF_8)));
    }

    @Test
    void anIncludedFileIsReadAsCarefullyAsTheFirst() throws Exception {
        byte[] including = "include \"more.conf\"".getBytes(UTF_8);
        assertThatThrownBy(() -> read(including)).hasMessageContaining("more.conf: no such file");
        Files.write(folder.resolve("more.conf"), CLEAN.getBytes(UTF_16));
        assertClean(read(including));
    }

    @Test
    void aBraceOrAValueMayStandOnTheNextLine() throws Exception {
        assertThat(read(CLEAN.replace(" {", "\n{").replace("= [", "=\n[").getBytes(UTF_8))
                        .summary())
                .isEqualTo("2 gateways, 1 route");
    }

    @Test
    void aKeyGivenInTwoFilesIsGivenTwice() throws IOException {
        Files.writeString(folder.resolve("more.conf"), "routes = []");
        assertThatThrownBy(() -> read(
                        CLEAN.replace("routes", "include \"more.conf\"\nroutes").getBytes(UTF_8)))
                .hasMessageContaining(
                        "more.conf:1: routes is given twice, here and at " + folder.resolve("switch.conf") + ":8");
        assertThatThrownBy(() -> read((CLEAN + "include classpath(\"x\")").getBytes(UTF_8)))
                .hasMessageContaining("not supported");
    }

    @Test
    void theExamplesAreValid() throws Exception {
        try (Stream<Path> files = Files.list(Path.of("examples"))) {
            List<Path> examples =
                    files.filter(file -> file.toString().endsWith(".conf")).toList();
            assertThat(examples).isNotEmpty();
            for (Path example : examples) {
                assertThat(SettingsReader.read(example).gateways()).isNotEmpty();
            }
        }
    }
}
