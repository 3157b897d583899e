package dataswitch.loadtest.fleet;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.cell.MovingRadios;
import dataswitch.loadtest.endpoint.SdsKind;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import dataswitch.protocol.tetra.SdsType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.HdrHistogram.Histogram;

/** Turns one fleet's script and its radios' reports into messages on its link and texts of its client. */
final class PlayedFleet {
    private static final String LIP = "0A";

    private final FleetScenario.Group fleet;
    private final PlayedLink link;
    private final PlayedClient client;
    private final Account account;
    private final Marks marks = new Marks();
    private final Script script;
    private final MovingRadios radios;
    private final int[] statusesSent;
    private final int[] textsSent;
    private final Histogram ownDelayUs = new Histogram(3);
    private long nowNs;
    private long positions;

    PlayedFleet(
            FleetScenario scenario, FleetScenario.Group fleet, PlayedLink link, PlayedClient client, Account account) {
        this.fleet = fleet;
        this.link = link;
        this.client = client;
        this.account = account;
        // The first ISSI is part of the seed, so that adding a fleet changes no other.
        SplittableRandom seeds = new SplittableRandom(scenario.seed() << 24 | fleet.firstIssi());
        this.script = new Script(scenario, fleet, seeds.nextLong());
        if (fleet.hourly().textsSent() > 0) link.need(SdsKind.ofPi(PlayedLink.TEXT_PI));
        if (fleet.sendsStatuses()) link.need(new SdsKind(SdsType.STATUS, 0, false));
        // At once, because the switch may already be sending orders.
        script.switchedOff().forEach(radio -> link.setOn(fleet.issi(radio), false));
        FleetScenario.Movement movement = fleet.movement();
        this.radios = new MovingRadios(
                fleet.radios(),
                (double) movement.reportEvery().toNanos() / 1e9,
                movement.drivingShare(),
                movement.centre(),
                seeds.nextLong(),
                this::onLip);
        this.statusesSent = new int[fleet.radios()];
        this.textsSent = new int[fleet.radios()];
        script.switchedOff().forEach(radio -> radios.setOn(radio, false));
    }

    /** Sends one position that is not counted. Returns its key. */
    Account.Key sendProbe() {
        String radio = fleet.issi(Math.max(0, script.firstOn()));
        Position centre = fleet.movement().centre();
        link.send(
                radio,
                AirMessage.TYPE_4,
                LIP + LipRadio.shortReport(centre, LipRadio.ANSWER).toHex());
        return new Account.Key(Kind.POSITION, radio, Marks.of(centre));
    }

    /** Does everything that is due up to {@code untilNs}. */
    void playTo(long untilNs, long presentNs) {
        nowNs = presentNs;
        script.playTo((double) untilNs / 1e9, this::play);
        radios.advanceTo((double) untilNs / 1e9);
    }

    void obey(int radio, Bytes order) {
        radios.obey(radio, order);
    }

    private void play(Script.Step step) {
        radios.advanceTo(step.atS());
        int radio = step.radio();
        long dueNs = (long) (step.atS() * 1e9);
        switch (step.act()) {
            case STATUS -> {
                List<Integer> numbers = fleet.statuses().numbers();
                sendStatus(radio, numbers.get(statusesSent[radio]++ % numbers.size()), List.of(), dueNs);
            }
            case TEXT_IN -> sendText(radio, dueNs);
            case TEXT_OUT -> sendTextTo(radio, dueNs);
            case EMERGENCY -> pressEmergencyKey(radio, dueNs);
            case SWITCH_OFF -> setOn(radio, false);
            case SWITCH_ON -> {
                setOn(radio, true);
                radios.report(radio, LipRadio.POWER_ON);
            }
            case DRIVE_OFF -> radios.driveOff();
        }
    }

    private void setOn(int radio, boolean isOn) {
        radios.setOn(radio, isOn);
        link.setOn(fleet.issi(radio), isOn);
    }

    private void pressEmergencyKey(int radio, long dueNs) {
        Optional<Integer> status = fleet.statuses().emergency();
        if (status.isEmpty()) radios.report(radio, LipRadio.EMERGENCY);
        else sendStatus(radio, status.get(), List.of(key(Kind.EMERGENCY, radio, Marks.NO_POSITION)), dueNs);
    }

    private void onLip(MovingRadios.Sent sent) {
        List<Account.Key> expected = new ArrayList<>();
        Position position = sent.position();
        if (position != null) {
            positions++;
            expected.add(key(Kind.POSITION, sent.radio(), Marks.of(position)));
            if (sent.isEmergency()) expected.add(key(Kind.EMERGENCY, sent.radio(), Marks.of(position)));
        }
        send(sent.radio(), AirMessage.TYPE_4, LIP + sent.pdu().toHex(), expected, (long) (sent.dueS() * 1e9));
    }

    private void sendStatus(int radio, int status, List<Account.Key> alsoExpected, long dueNs) {
        List<Account.Key> expected = new ArrayList<>(alsoExpected);
        expected.add(key(Kind.STATUS, radio, Integer.toString(status)));
        send(radio, AirMessage.STATUS, Bytes.of(status >> 8, status & 0xFF).toHex(), expected, dueNs);
    }

    private void sendText(int radio, long dueNs) {
        String mark = marks.nextText();
        int reference = textsSent[radio]++ & 0xFF;
        boolean asksForReport = fleet.link().carriesReports();
        List<Account.Key> expected = new ArrayList<>(List.of(key(Kind.TEXT_IN, radio, mark)));
        if (asksForReport) expected.add(key(Kind.REPORT, radio, Integer.toString(reference)));
        Bytes transfer = Bytes.of(PlayedLink.TEXT_PI, asksForReport ? 4 : 0, reference)
                .concat(AirMessage.coded(Marks.text(mark)));
        send(radio, AirMessage.TYPE_4, transfer.toHex(), expected, dueNs);
    }

    private void send(int radio, int service, String hex, List<Account.Key> expected, long dueNs) {
        ownDelayUs.recordValue(NANOSECONDS.toMicros(Math.max(0, nowNs - dueNs)));
        link.add(new PlayedLink.Message(fleet.issi(radio), service, hex, expected, dueNs));
    }

    /** The reference names the radio too, because a receipt for a refused text may have no destination. */
    private void sendTextTo(int radio, long dueNs) {
        String mark = marks.nextText();
        String issi = fleet.issi(radio);
        if (client.offer(issi + " " + fleet.textGateway(), Marks.text(mark), issi + " " + mark)) {
            account.expect(key(Kind.TEXT_OUT, radio, mark), dueNs);
            account.expect(key(Kind.RECEIPT, radio, mark), dueNs);
        } else {
            account.unsent(key(Kind.TEXT_OUT, radio, mark), dueNs);
        }
    }

    private Account.Key key(Kind kind, int radio, String mark) {
        return new Account.Key(kind, fleet.issi(radio), mark);
    }

    FleetScenario.Group fleet() {
        return fleet;
    }

    /** Returns how many position reports have been due. */
    long positions() {
        return positions;
    }

    Histogram ownDelayUs() {
        return ownDelayUs;
    }
}
