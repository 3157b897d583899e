package dataswitch.loadtest.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.protocol.Bytes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Judges what the switch delivers to handsets and clients, and enters it in the account. */
public final class Deliveries {
    /** Passes an order on to its radio. */
    interface Radios {
        void obey(FleetScenario.Group fleet, int radio, Bytes order);
    }

    private final List<FleetScenario.Group> fleets;
    private final Account account;
    private final Radios radios;
    private final Map<Account.Key, FleetScenario.Group> probes = new LinkedHashMap<>();
    private final Map<String, Long> receipts = new TreeMap<>();
    private long telegrams;
    private long emergenciesOpened;
    private long offWithoutReports;
    private long offAndFailed;

    Deliveries(List<FleetScenario.Group> fleets, Account account, Radios radios) {
        this.fleets = fleets;
        this.account = account;
        this.radios = radios;
    }

    /** {@code startNs} is the time of {@link System#nanoTime} at which the test began. */
    void take(Heard heard, long startNs) {
        if (heard instanceof Heard.OnAir onAir) atHandset(onAir, onAir.atNs() - startNs);
        if (heard instanceof Heard.Item item) atClient(item.client(), item.json(), item.atNs() - startNs);
        if (heard instanceof Heard.Refused refused) account.tally(Kind.TEXT_OUT).refused += refused.texts();
    }

    private void atHandset(Heard.OnAir onAir, long atNs) {
        AirMessage message = onAir.message();
        Bytes data = message.service() == AirMessage.TYPE_4 ? Bytes.hex(message.hex()) : Bytes.of();
        boolean isReport = data.size() == 4 && data.at(0) >= 0x80 && data.at(1) >> 4 == 1;
        if (!isReport) telegrams++;
        FleetScenario.Group fleet = fleetOf(message.to());
        if (fleet == null) {
            account.stranger();
            return;
        }
        boolean isInPlace = fleet.link().equals(onAir.link());
        if (isReport) {
            Account.Key key = new Account.Key(Kind.REPORT, message.to(), Integer.toString(data.at(3)));
            account.arrived(key, outcome(isInPlace, data.at(2) == 0, onAir.isRadioOff()), atNs);
        } else if (data.size() > 0 && data.at(0) == PlayedLink.LIP_PI && isInPlace) {
            account.order(onAir.isRadioOff());
            if (!onAir.isRadioOff()) radios.obey(fleet, fleet.indexOf(message.to()), data.drop(1));
        } else {
            String text = message.text().orElse("");
            long offBefore = account.tally(Kind.TEXT_OUT).radioOff;
            account.arrived(
                    new Account.Key(Kind.TEXT_OUT, message.to(), Marks.ofText(text)),
                    outcome(isInPlace, Marks.isIntact(text), onAir.isRadioOff()),
                    atNs);
            if (!fleet.link().carriesReports()) offWithoutReports += account.tally(Kind.TEXT_OUT).radioOff - offBefore;
        }
    }

    private void atClient(FleetScenario.Client client, JsonNode item, long atNs) {
        telegrams++;
        String type = item.path("type").asText();
        String event = item.path("event").asText();
        String[] words = item.path(type.equals("receipt") ? "reference" : "from")
                .asText()
                .split(" ", 2);
        String radio = item.path("radio").asText(words[0]);
        FleetScenario.Group fleet = fleetOf(radio);
        if (fleet == null) {
            account.stranger();
            return;
        }
        boolean isInPlace = fleet.client().equals(client);
        Account.Outcome plain = outcome(isInPlace, true, false);
        if (type.equals("position")) {
            Account.Key key = new Account.Key(Kind.POSITION, radio, Marks.ofPositionIn(item));
            if (!isInPlace || probes.remove(key) == null) account.arrived(key, plain, atNs);
        } else if (event.equals("emergency")) {
            account.arrived(new Account.Key(Kind.EMERGENCY, radio, Marks.ofPositionIn(item)), plain, atNs);
        } else if (event.equals("emergency-raised")) {
            emergenciesOpened++;
        } else if (type.equals("receipt") && words.length == 2) {
            boolean isTrue = judgeReceipt(
                    fleet,
                    new Account.Key(Kind.TEXT_OUT, radio, words[1]),
                    item.path("state").asText());
            account.arrived(new Account.Key(Kind.RECEIPT, radio, words[1]), outcome(isInPlace, isTrue, false), atNs);
        } else if (item.has("status")) {
            account.arrived(
                    new Account.Key(Kind.STATUS, radio, item.path("status").asText()), plain, atNs);
        } else {
            String text = item.path("text").asText();
            account.arrived(
                    new Account.Key(Kind.TEXT_IN, radio, Marks.ofText(text)),
                    outcome(isInPlace, Marks.isIntact(text), false),
                    atNs);
        }
    }

    /**
     * Returns whether a receipt tells the truth about its text. A handset has heard its text before it reports, so the
     * account knows the text's fate by now. Without reports the receipt can come first, and can claim nothing.
     */
    private boolean judgeReceipt(FleetScenario.Group fleet, Account.Key text, String state) {
        receipts.merge(state, 1L, Long::sum);
        Account.Outcome fate = account.outcomeOf(text);
        if (!fleet.link().carriesReports()) {
            return state.equals("sent") || state.equals("unconfirmed") || (fate == null && state.equals("dropped"));
        }
        if (fate == null) return !state.equals("received");
        if (fate != Account.Outcome.RADIO_OFF) return state.equals("received");
        if (state.equals("failed")) offAndFailed++;
        return state.equals("failed");
    }

    private static Account.Outcome outcome(boolean isInPlace, boolean isIntact, boolean isRadioOff) {
        if (!isInPlace) return Account.Outcome.MISDELIVERED;
        if (!isIntact) return Account.Outcome.DAMAGED;
        return isRadioOff ? Account.Outcome.RADIO_OFF : Account.Outcome.INTACT;
    }

    private FleetScenario.@Nullable Group fleetOf(String issi) {
        for (FleetScenario.Group fleet : fleets) {
            if (fleet.indexOf(issi) >= 0) return fleet;
        }
        return null;
    }

    void expectProbe(Account.Key key, FleetScenario.Group fleet) {
        probes.put(key, fleet);
    }

    /** Returns the fleets whose probe has not reached their client. */
    public List<FleetScenario.Group> unprobed() {
        return List.copyOf(probes.values());
    }

    /** Counts as the ledger does: delivery reports on the air are no telegrams. */
    long telegrams() {
        return telegrams;
    }

    /** Returns how many receipts had each state. */
    public Map<String, Long> receipts() {
        return new TreeMap<>(receipts);
    }

    public long emergenciesOpened() {
        return emergenciesOpened;
    }

    /** Returns how many texts found their radio off, on a link that cannot tell the switch so. */
    public long offWithoutReports() {
        return offWithoutReports;
    }

    /** Returns how many texts found their radio off, and got the receipt {@code failed}. */
    public long offAndFailed() {
        return offAndFailed;
    }
}
