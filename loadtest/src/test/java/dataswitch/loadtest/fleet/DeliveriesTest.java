package dataswitch.loadtest.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.AirMessage;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveriesTest {
    private static final long SECOND_NS = 1_000_000_000;

    private final Account account = new Account(Duration.ofSeconds(2));
    private final Deliveries deliveries = new Deliveries(
            List.of(Fleets.of(Fleets.RADIO, 7000), Fleets.of(Fleets.ROUTER, 8000)),
            account,
            (fleet, radio, order) -> {});

    private void item(FleetScenario.Client client, long atS, String json) throws IOException {
        deliveries.take(
                new Heard.Item(client, PlayedClient.JSON.readTree(json.replace('\'', '"')), atS * SECOND_NS), 0);
    }

    private void status(FleetScenario.Client client, int number) throws IOException {
        item(client, 5, "{'type': 'telegram', 'from': '7001 13', 'status': " + number + "}");
    }

    @ParameterizedTest
    @CsvSource({
        "7001, heard, received, true",
        "7001, heard, unconfirmed, false",
        "7001, off, failed, true",
        "7001, off, received, false",
        "7001, off, unconfirmed, false",
        "7001, lost, dropped, true",
        "7001, lost, received, false",
        "8001, off, sent, true",
        "8001, heard, received, false"
    })
    void aReceiptCountsOnlyIfItTellsWhatBecameOfItsText(String radio, String fate, String state, boolean isTrue)
            throws IOException {
        account.expect(new Account.Key(Kind.TEXT_OUT, radio, "a-1"), 0);
        account.expect(new Account.Key(Kind.RECEIPT, radio, "a-1"), 0);
        if (!fate.equals("lost")) {
            String hex = "820401" + AirMessage.coded(Marks.text("a-1")).toHex();
            AirMessage text = new AirMessage("1000", radio, AirMessage.TYPE_4, hex, AirMessage.DIRECT);
            deliveries.take(
                    new Heard.OnAir(radio.equals("7001") ? Fleets.RADIO : Fleets.ROUTER, text, fate.equals("off"), 0),
                    0);
        }
        item(Fleets.CLIENT, 1, "{'type': 'receipt', 'reference': '" + radio + " a-1', 'state': '" + state + "'}");

        assertThat(account.tally(Kind.RECEIPT).missing()).isEqualTo(isTrue ? 0 : 1);
        assertThat(account.tally(Kind.TEXT_OUT).missing()).isEqualTo(fate.equals("lost") ? 1 : 0);
    }

    @Test
    void eachFaultOfADeliveryHasItsOwnCount() throws IOException {
        for (int number = 1; number <= 4; number++) {
            account.expect(new Account.Key(Kind.STATUS, "7001", String.valueOf(number)), number * SECOND_NS);
        }
        status(Fleets.CLIENT, 2);
        status(Fleets.CLIENT, 1);
        status(Fleets.CLIENT, 1);
        status(new FleetScenario.Client("other", Fleets.CLIENT.url(), "b"), 3);
        status(Fleets.CLIENT, 9);

        Tally tally = account.tally(Kind.STATUS);
        assertThat(List.of(tally.delivered(), tally.missing())).containsExactly(2L, 2L);
        assertThat(List.of(tally.reordered(), tally.doubled(), tally.misdelivered(), account.strangers()))
                .containsOnly(1L);
        assertThat(tally.latencyUs().getMaxValue()).isBetween(4_000_000L, 4_004_000L);
    }

    @Test
    void lostEmergenciesAreNamedBeforeLateOnes() throws IOException {
        for (String radio : List.of("7001", "7002", "7003")) {
            account.expect(new Account.Key(Kind.EMERGENCY, radio, Marks.NO_POSITION), SECOND_NS);
        }
        item(Fleets.CLIENT, 3, "{'type': 'event', 'event': 'emergency', 'radio': '7001'}");
        item(Fleets.CLIENT, 4, "{'type': 'event', 'event': 'emergency', 'radio': '7002'}");
        account.giveUpBefore(Long.MAX_VALUE);

        assertThat(account.troubledEmergencies())
                .containsExactly(
                        new Account.Emergency("7003", SECOND_NS, OptionalLong.empty()),
                        new Account.Emergency("7002", SECOND_NS, OptionalLong.of(3 * SECOND_NS)));
    }
}
