package dataswitch.node.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.WithClients;
import org.junit.jupiter.api.Test;

/** The series that the alerts about clients read. */
class ClientMetricsTest extends WithClients {
    @Test
    void aRefusalRaisesASeriesThatWasThereBefore() {
        configure("", "");
        assertThat(rig.metrics().text())
                .contains("dataswitch_client_problems_total{reason=\"unauthorized\"}")
                .contains("dataswitch_client_problems_total{reason=\"forbidden\"}");

        dispatch.withToken("not-a-token-0123456789").get("/v1/inbox");

        rig.awaitMetric(it -> it.sum("dataswitch_client_problems_total", "reason=unauthorized"), 1);
    }

    @Test
    void anUnreadItemAgesAndItsAcknowledgementIsTimed() {
        configure("", "");
        assertThat(rig.metrics().text()).contains("dataswitch_telegram_receipt_seconds_count{application=\"fleet\"}");

        dispatch.send("{'to': 'cad $C', 'text': 'unread'}");
        rig.awaitMetric(it -> Math.min(1, it.sum("dataswitch_queue_oldest_seconds", rig.fill("gateway=$C"))), 1);
        cad.take();

        rig.awaitMetric(it -> it.sum("dataswitch_telegram_receipt_seconds_count", "application=fleet"), 1);
        assertThat(rig.metrics().sum("dataswitch_telegram_receipt_seconds_sum")).isPositive();
    }
}
