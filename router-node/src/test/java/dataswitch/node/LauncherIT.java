package dataswitch.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The packaged program, as a user starts it. */
class LauncherIT {
    @TempDir
    Path folder;

    @Test
    void theLauncherWorksThroughASymlinkAndStartsNoMaven() throws Exception {
        Path link = Files.createSymbolicLink(
                folder.resolve("my switch"), folder.relativize(LaunchedProcess.LAUNCHER.normalize()));
        Path maven = Files.writeString(folder.resolve("mvn"), "#!/bin/sh\necho Maven was started\n");
        assertThat(maven.toFile().setExecutable(true)).isTrue();
        try (LaunchedProcess version = new LaunchedProcess(
                folder, Map.of("PATH", folder + ":" + System.getenv("PATH")), link.toString(), "--version")) {
            assertThat(version.exit()).isZero();
            assertThat(version.output()).matches("dataswitch \\d+\\.\\d+\\.\\d+\n");
        }
    }

    @Test
    void theDemoRoutesAndBalances() throws Exception {
        try (LaunchedProcess demo = LaunchedProcess.dataswitch(folder, "demo", "--for", "0s")) {
            assertThat(demo.exit()).isZero();
            assertThat(demo.output())
                    .containsPattern("archive +gets +<127.0.0.1 \\d+>status: on scene")
                    .containsPattern("dispatch +gets +<7034 130>At the harbour")
                    .containsPattern("cad +gets +a receipt for job-17: received")
                    .containsPattern("journal +has +cad 8000 -> 7034 130: arrived, .*received")
                    .containsPattern("Stopped.* dropped 1 \\+ queued 0")
                    .doesNotContain("Exception", "WARN");
        }
    }

    @ParameterizedTest
    @CsvSource({"false,epoll", "true,NIO"})
    void sighupReloadsAndSigtermDrains(boolean noNative, String sockets) throws Exception {
        int admin = FreePorts.free();
        int in = FreePorts.free();
        int out = FreePorts.free();
        String settings = """
                dataswitch.admin.listen = "127.0.0.1:%s"
                dataswitch.applications.fleet.gateways {
                  %s { service = udp, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
                }
                """.formatted(admin, in);
        Path file = Files.writeString(folder.resolve("switch.conf"), settings);
        try (LaunchedProcess node = runUnderNohup("-Xmx128m -Dio.netty.transport.noNative=" + noNative);
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", in));
                IpPeer receiver = IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.3", out))) {
            node.awaitOutput("sockets by " + sockets);
            Files.writeString(file, settings + "}");
            node.signal("HUP");
            node.awaitOutput("reload refused");
            Files.writeString(
                    file,
                    settings
                            + ("dataswitch.applications.fleet.gateways.%s { service = tcp, listen = localhost,"
                                            + " subscribers = \"*\", quiet-time = 1h }")
                                    .formatted(out));
            node.signal("HUP");
            node.awaitOutput("reloaded: 2 gateways");
            assertThat(folder.resolve("data")).doesNotExist();

            Endpoint gateway = Rig.endpoint("127.0.0.1", in);
            for (int i = 0; i < 20; i++) {
                sender.send(gateway, Bytes.utf8("<127.0.0.3 " + out + ">secret " + i));
                sender.send(gateway, Bytes.utf8("secret without a route"));
            }
            node.awaitOutput("as no-route");
            node.signal("TERM");
            Rig.eventually(() -> assertThat(Http.get(admin, "/ready").status()).isEqualTo(503));
            // Datagrams that come during the drain are counted too.
            AtomicInteger late = new AtomicInteger();
            Rig.eventually(() -> {
                sender.send(gateway, Bytes.utf8("late"));
                late.incrementAndGet();
                assertThat(Metrics.scrape(admin).dropped(in, "shutdown")).isPositive();
            });
            for (int i = 0; i < 20; i++) {
                assertThat(receiver.receive(Rig.TIMEOUT)
                                .orElseThrow()
                                .telegram()
                                .text(UTF_8))
                        .endsWith(">secret " + i);
            }
            assertThat(node.exit()).isZero();
            assertThat(node.output())
                    .contains("received %s + copied 0 = delivered 20 + dropped %s + queued 0"
                            .formatted(40 + late.get(), 20 + late.get()))
                    .containsOnlyOnce("as no-route")
                    .doesNotContain("secret", "Exception");
            assertThat(folder.resolve("data").toFile().list())
                    .containsExactlyInAnyOrder("journal.db", "journal.lock", "usage.db");
        }
    }

    private LaunchedProcess runUnderNohup(String javaOptions) throws IOException {
        String launcher = LaunchedProcess.LAUNCHER.toString();
        return new LaunchedProcess(
                folder, Map.of("JAVA_OPTS", javaOptions), "nohup", launcher, "run", "--config", "switch.conf");
    }
}
