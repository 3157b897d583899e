package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import dataswitch.config.value.ServerTls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/** A server's key for 127.0.0.1 under the password "secret", and its certificate as PEM. */
public record ServerKeys(Path store, Path certificate) {
    public static ServerKeys in(Path folder) throws Exception {
        return in(folder, 90);
    }

    public static ServerKeys in(Path folder, int validDays) throws Exception {
        ServerKeys keys = new ServerKeys(folder.resolve("server.p12"), folder.resolve("server.pem"));
        if (Files.exists(keys.store)) return keys;
        try (LaunchedProcess keytool = new LaunchedProcess(
                folder,
                Map.of(),
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "-genkeypair",
                "-keyalg",
                "EC",
                "-validity",
                String.valueOf(validDays),
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                keys.store.toString(),
                "-storepass",
                "secret")) {
            assertThat(keytool.exit()).isZero();
        }
        byte[] encoded = KeyStore.getInstance(keys.store.toFile(), "secret".toCharArray())
                .getCertificate("mykey")
                .getEncoded();
        Files.writeString(
                keys.certificate,
                "-----BEGIN CERTIFICATE-----\n" + Base64.getMimeEncoder().encodeToString(encoded)
                        + "\n-----END CERTIFICATE-----\n");
        return keys;
    }

    public SSLContext server() throws IOException {
        return new ServerTls(store, new Secret("secret")).load().context();
    }

    public SSLContext client() throws IOException {
        return new RemoteServerSettings("127.0.0.1", 1, RemoteServerSettings.Security.ON, Optional.of(certificate))
                .tlsContext();
    }
}
