package dataswitch.node.http;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.AdminSettings;
import dataswitch.config.read.SettingsReader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.pekko.http.javadsl.model.AttributeKeys;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.RemoteAddress;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests use only loopback sockets, so this test sets the remote address on the request itself. */
class AccessOffLoopbackTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"'' | only on loopback", "admin.tokens.a.token = abcdefghijklmnop | send a token"})
    void aRemoteClientGetsNoAccessByNamingLocalhost(String tokens, String refusal, @TempDir Path folder)
            throws Exception {
        AdminSettings settings = SettingsReader.read(
                        Files.writeString(folder.resolve("a.conf"), "dataswitch { applications {}, " + tokens + " }"))
                .node()
                .admin();
        HttpRequest request = HttpRequest.create("http://localhost:8080/api/v1/status")
                .addAttribute(AttributeKeys.remoteAddress, RemoteAddress.create(new byte[] {(byte) 192, 0, 2, 1}));

        assertThatThrownBy(() -> new Authenticator(() -> settings).principalOf(request))
                .hasMessageContaining(refusal);
    }
}
