package dataswitch.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Http;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.net.Socket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdminTest {
    @RegisterExtension
    static Rig rig = new Rig();

    @Test
    void theProbesAnswer() {
        assertThat(Http.get(rig.adminPort(), "/ready")).isEqualTo(new Http(200, "ready\n"));
        assertThat(Http.get(rig.adminPort(), "/alive")).isEqualTo(new Http(200, "alive\n"));
        assertThat(Http.get(rig.adminPort(), "/other").status()).isEqualTo(404);
    }

    @ParameterizedTest
    @CsvSource({"/ready, 200", "/api/v1/status, 403"})
    void probesNeedNoHostHeaderButTheApiDoes(String path, int status) throws IOException {
        Socket probe = rig.connect("127.0.0.1", rig.adminPort());
        probe.getOutputStream().write(("GET " + path + " HTTP/1.0\r\n\r\n").getBytes(UTF_8));

        assertThat(new String(probe.getInputStream().readAllBytes(), UTF_8)).matches("(?s)HTTP/1.. " + status + " .*");
    }

    @Test
    void anIdleNodeRunsNoSecondSchedulerForItsCluster() {
        assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .anyMatch(name -> name.contains("-scheduler"))
                .noneMatch(name -> name.contains("-cluster-scheduler"));
    }

    @Test
    void theMetricsHoldLatencyAndTheJvm() {
        rig.gateways("$A = ${udp}");
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.2 $A>x");
        rig.awaitMetric(it -> it.sum("dataswitch_telegram_latency_seconds_bucket", "gateway=" + rig.a(), "le=30.0"), 1);
        assertThat(rig.metrics().sum("jvm_memory_used_bytes", "area=heap")).isPositive();
    }
}
