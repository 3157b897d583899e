package dataswitch.node.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.CommandRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClientSettingsTest {
    private static final String TOKEN = "hunter2-0123456789abcdef";
    private static final String SECRET = "whsec_aHVudGVyMi1odW50ZXIyLWh1bnRlcjI=";

    @TempDir
    Path folder;

    private CommandRun check(String settings) throws IOException {
        String text = "dataswitch {\napplications.a.gateways.8000 { service = app, subscribers = [\"cad*\"] }\n"
                + settings.replace("CLIENTS", "applications.a.clients")
                        .replace("TOKEN", TOKEN)
                        .replace("SECRET", SECRET)
                + "\n}";
        return CommandRun.of(
                "check",
                "--offline",
                "--config",
                Files.writeString(folder.resolve("a.conf"), text).toString());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CLIENTS.cad.token = [\"TOKEN\", \"TOKEN-next\"]",
                "client-api { listen = \"0.0.0.0\", tls = off }",
                "CLIENTS.cad.webhook { url = \"http://cad.example\", tls = off, secret = \"SECRET\" }",
                "CLIENTS.cad.webhook { url = \"http://[::1]:5055\", format = osmand }"
            })
    void validSettingsAreAccepted(String settings) throws IOException {
        assertThat(check(settings).err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        client-api.listen = "0.0.0.0"                                             | in the clear
        client-api.tls = on                                                       | TLS needs a key
        client-api.origins = "https://a.example/page"                             | without a path
        client-api.listen = "127.0.0.1:8080"                                      | is taken
        CLIENTS.cad {}                                                            | has no token
        CLIENTS.cad.token = hunter2                                               | 16 or more
        CLIENTS.cad.token = ["TOKEN", hunter2]                                    | 16 or more
        CLIENTS.cad.token = [hunter2=, b]                                         | a.conf:3
        CLIENTS { cad.token = "TOKEN", cad2.token = "TOKEN" }                     | the same token
        CLIENTS.cad.token = "TOKEN", admin.tokens.ann.token = "TOKEN"             | admin.tokens.ann
        CLIENTS.desk.token = "TOKEN"                                              | no gateway of a has client desk
        CLIENTS.7.token = "TOKEN"                                                 | not a name for a client
        CLIENTS.cad.webhook { url = "http://a.example/hunter2", secret = "SECRET" } | in the clear
        CLIENTS.cad.webhook { url = "https://a:hunter2@a.example", format = osmand } | without a login
        CLIENTS.cad.token = "Bearer hunter2-0123456789"                           | a space or a comma
        CLIENTS.cad.token = ["TOKEN" "hunter2-0123456789"]                        | a space or a comma
        CLIENTS.cad.token = "\\u200Bhunter2-0123456789"                           | an invisible character
        CLIENTS.cad.token = [“hunter2-0123456789”]                                | typographic quotes
        CLIENTS.cad.webhook { url = "a.example/hunter2", format = osmand }        | does not start with https://
        CLIENTS.cad.webhook { url = "https://a.example/hunter2 b", format = osmand } | a space or an invisible
        CLIENTS.cad.webhook { url = "https://cad_1/hunter2", format = osmand }    | a host name with other
        links.broker { type = mqtt, connect = "mqtts://ann:hunter2@a.example" }   | must have no scheme
        CLIENTS.cad.webhook { url = "https://a.example" }                         | has no secret
        CLIENTS.cad.webhook { url = "https://a.example", secret = hunter2 }       | whsec_
        CLIENTS.cad.mqtt { link = none, topic = "a" }                             | there is no link
        CLIENTS.cad.mqtt { link = none, topic = "a/#" }                           | no wildcard
        applications.a.gateways.8000.source-header = on                           | as a field
        """)
    void aFaultIsNamedWithoutItsSecret(String settings, String message) throws IOException {
        CommandRun run = check(settings);

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains(message).doesNotContain("hunter2");
    }

    @Test
    void aClientHasOnlyOneGateway() throws IOException {
        assertThat(check("CLIENTS.cad.token = \"TOKEN\"\napplications.a.gateways.8001 { service = app,"
                                + " subscribers = cad }")
                        .err())
                .contains("gateways 8000 and 8001 both have client cad");
    }
}
