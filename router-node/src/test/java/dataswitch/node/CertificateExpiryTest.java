package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ServerKeys;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The gauge gives the end of the certificate that each listener serves with. */
class CertificateExpiryTest {
    private static final String GAUGE = "dataswitch_certificate_expiry_timestamp_seconds";
    private static final String SETTINGS = """
        old { key-store = server.p12, password = secret }
        dataswitch {
          data-dir = "%s", node.drain-time = 0s
          admin { listen = "127.0.0.1:%s", tls = ${old} }
          cluster { listen = "127.0.0.1:%3$s", seeds = "127.0.0.1:%3$s", tls = ${old} }
          mlp { listen = "127.0.0.1:%4$s", tls = ${old} }
          client-api { listen = "127.0.0.1:%5$s", tls = ${old} }
          links.mail { type = smtp, domain = "switch.example", listen = "127.0.0.1:%6$s"
            starttls { key-store = "server.p12", password = secret } }
          applications.fleet {
            gateways.8000 { service = app, subscribers = cad }
            clients.cad.token = "cad-0123456789abcdef"
          }
        }""";

    private final int admin = FreePorts.free();

    @TempDir
    Path folder;

    @Test
    void eachListenerReportsTheCertificateThatItServesAndNotTheFile() throws Exception {
        ServerKeys old = ServerKeys.in(folder, 10);
        ServerKeys renewed = ServerKeys.in(Files.createDirectory(folder.resolve("renewed")), 400);
        long oldEnd = trustItself(old);
        long newEnd = trustItself(renewed);
        String settings = SETTINGS.formatted(
                folder, admin, FreePorts.free(), FreePorts.free(), FreePorts.free(), FreePorts.free());
        Path file = Files.writeString(folder.resolve("switch.conf"), settings);
        HttpClient scraper = HttpClient.newBuilder().sslContext(old.client()).build();

        try (Node node = Node.start(file)) {
            Rig.eventually(() -> assertThat(ends(scraper)).containsExactly(oldEnd, oldEnd, oldEnd, oldEnd, oldEnd));

            Files.copy(renewed.store(), old.store(), StandardCopyOption.REPLACE_EXISTING);
            assertThat(ends(scraper)).containsOnly(oldEnd);

            assertThat(node.reload()).isEmpty();
            assertThat(ends(scraper)).containsExactly(oldEnd, oldEnd, oldEnd, newEnd, oldEnd);

            Files.writeString(file, settings.replace("\"server.p12\"", "\"renewed/server.p12\""));
            assertThat(node.reload()).isEmpty();
            Rig.eventually(() -> assertThat(ends(scraper)).containsExactly(oldEnd, oldEnd, oldEnd, newEnd, newEnd));

            Files.writeString(file, settings.replaceAll("(client-api .*)\\$\\{old}", "$1off"));
            assertThat(node.reload()).isEmpty();
            assertThat(scrape(scraper).text()).doesNotContain("listener=\"client-api\"");
        }
    }

    @Test
    void theAlertReadsThisGauge() {
        assertThat(Path.of(System.getProperty("root.dir"), "cluster-config/prometheus/alerts.yml"))
                .content()
                .contains("expr: " + GAUGE + " ");
    }

    /** Makes the certificate its own authority, as the cluster needs one. Returns when the certificate ends. */
    private static long trustItself(ServerKeys keys) throws Exception {
        KeyStore store = KeyStore.getInstance(keys.store().toFile(), "secret".toCharArray());
        X509Certificate certificate = (X509Certificate) store.getCertificate("mykey");
        store.setCertificateEntry("authority", certificate);
        try (OutputStream out = Files.newOutputStream(keys.store())) {
            store.store(out, "secret".toCharArray());
        }
        return certificate.getNotAfter().toInstant().getEpochSecond();
    }

    private List<Long> ends(HttpClient scraper) throws Exception {
        Metrics metrics = scrape(scraper);
        return Stream.of("admin", "cluster", "mlp", "client-api", "link:mail")
                .map(listener -> metrics.sum(GAUGE, "listener=" + listener))
                .toList();
    }

    private Metrics scrape(HttpClient scraper) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create("https://127.0.0.1:" + admin + "/metrics"))
                .timeout(Rig.TIMEOUT)
                .build();
        return new Metrics(
                scraper.send(request, HttpResponse.BodyHandlers.ofString()).body());
    }
}
