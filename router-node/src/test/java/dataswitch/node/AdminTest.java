package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Http;
import dataswitch.node.rig.Rig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AdminTest {
    @RegisterExtension
    static Rig rig = new Rig();

    @Test
    void theProbesAnswer() {
        assertThat(Http.get(rig.adminPort(), "/ready")).isEqualTo(new Http(200, "ready\n"));
        assertThat(Http.get(rig.adminPort(), "/alive")).isEqualTo(new Http(200, "alive\n"));
        assertThat(Http.get(rig.adminPort(), "/other").status()).isEqualTo(404);
    }

    @Test
    void theMetricsHoldLatencyAndTheJvm() {
        rig.gateways("$A = ${udp}");
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.2 $A>x");
        rig.awaitFigure(it -> it.sum("dataswitch_telegram_latency_seconds_bucket", "gateway=" + rig.a(), "le=30.0"), 1);
        assertThat(rig.metrics().sum("jvm_memory_used_bytes", "area=heap")).isPositive();
    }
}
