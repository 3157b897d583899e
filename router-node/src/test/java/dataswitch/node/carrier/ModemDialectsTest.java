package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dataswitch.loadtest.carrier.SimulatedModem;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithCarriers;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

/** Modems that lack a command, or answer in their own way. */
class ModemDialectsTest extends WithCarriers {
    private static final String PHONE = "27831234567";
    private static final String ADDRESS = "0B917238214365F7";
    private static final String TIME = "62301001510000";
    private static final String TEST = "0004" + ADDRESS + "0000" + TIME + "04D4F29C0E";

    private final List<String> commands = new CopyOnWriteArrayList<>();
    private final List<String> logged = new CopyOnWriteArrayList<>();
    private SimulatedModem modem;

    @BeforeEach
    void plug() throws IOException {
        modem = rig.own(SimulatedModem.start(tetra.device("modem"), "", shown::add));
        String link = rig.fill("link radio$A:");
        AppenderBase<ILoggingEvent> reader = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                if (event.getFormattedMessage().contains(link)) logged.add(event.getFormattedMessage());
            }
        };
        Logger log = (Logger) LoggerFactory.getLogger("dataswitch.streams.sms.modem");
        reader.start();
        log.addAppender(reader);
        rig.own(() -> log.detachAppender(reader));
    }

    /** Each key is a pattern for commands, and its value is their answer. */
    private void answer(Map<String, String> answers) {
        modem.speak(command -> {
            commands.add(command);
            return answers.keySet().stream().filter(command::matches).findAny().map(answers::get);
        });
    }

    private void start(String link) {
        configure(
                "type = gsm-modem, device = \"%s\", sweep-time = 1h, %s".formatted(tetra.device("modem"), link),
                "service = sms, subscribers = \"*\", source-header = off, reports-to = sender",
                "");
        tetra.awaitUp("radio", true);
    }

    private void assertReceivesAndSends() throws InterruptedException {
        modem.send(PHONE, "in");
        dispatch.expect("<" + PHONE + " $B>in");
        dispatch.send("<" + PHONE + " $B>out");
        expectShown(PHONE + " out");
        assertThat(dispatch.receiveText()).contains("report taken");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            AT.CMGL=4          | +CMS ERROR: 303     | listing messages
            AT.CMGL=4          | COMMAND NOT SUPPORT | listing messages
            AT.CPMS.*          | TOO MANY PARAMETERS | choosing a memory
            ATE0               | ERROR               | turning the echo off
            AT.CMEE=1          | MODEM ERROR: 1      | error numbers
            AT.CPIN.           | +CME ERROR: 4       | the SIM's state
            AT.CNMI=.,.,.,[12].* | ERROR             | delivery receipts
            """)
    void aRefusedCommandCostsOnlyItsFeature(String command, String refusal, String feature) throws Exception {
        answer(Map.of(command, refusal));
        modem.send(PHONE, "waiting");
        start("");
        dispatch.expect("<" + PHONE + " $B>waiting");
        assertReceivesAndSends();
        assertThat(logged).singleElement().asString().contains("the modem refuses " + feature);
    }

    @Test
    void aModemThatAnnouncesNothingIsReadOften() {
        answer(Map.of("AT.CNMI.*", "COMMAND NOT SUPPORT"));
        start("");
        modem.send(PHONE, "in");
        dispatch.expect("<" + PHONE + " $B>in");
    }

    @Test
    void theIndicationsAreThoseThatTheModemOffers() throws Exception {
        answer(Map.of("AT.CNMI=\\?", "+CNMI: (0-3),(0,1),(0,2,3),(0,2),(1)\nOK", "AT.CNMI=.*0", "ERROR"));
        start("");
        assertReceivesAndSends();
        assertThat(dispatch.receiveText()).contains("report received");
        assertThat(commands).filteredOn(it -> it.matches("AT.CNMI=\\d.*")).containsExactly("AT+CNMI=2,1,0,2,1");
    }

    @ParameterizedTest
    @CsvSource({"CEREG, '0,1'", "C5GREG, '2,5,\"00AB\"'", "CGREG, '000,001'", "CEREG, '0,6'"})
    void anyKindOfNetworkWillDo(String kind, String state) throws Exception {
        answer(Map.of("AT.CREG.", "+CREG: 1\n+CREG: 0,3\nOK", "AT." + kind + ".", "+" + kind + ": " + state + "\nOK"));
        start("");
        assertReceivesAndSends();
    }

    @Test
    void aSimWithoutSlotsGivesWayToTheModemsMemory() throws Exception {
        modem.removeSimSlots();
        start("");
        assertReceivesAndSends();
    }

    @Test
    void aModemWithoutMemoryPassesMessagesOnAndHasThemAcknowledged() {
        answer(Map.of(
                "AT.CPMS\\?", "+CPMS: \"SM\",0,0,\"SM\",0,0,\"SM\",0,0\nOK",
                "AT.CSMS=0", "ERROR",
                "AT.CSMS\\?", "+CSMS: 1,1,1,1\nOK",
                "AT.CNMI=\\?", "+CNMI: (0-2),(0-3),(0),(0-2),(0)\nOK"));
        start("");
        modem.say("+CMT: ,23\n^RSSI:18\n" + TEST);
        dispatch.expect("<" + PHONE + " $B>Test");
        Rig.eventually(() -> assertThat(commands).contains("AT+CNMI=2,2,0,1,0", "AT+CNMA"));
    }

    @Test
    void aMessageThatTheCableDamagedIsReadAgain() {
        modem.arrive(TEST);
        answer(Map.of("AT.CMGL=4", "+CMGL: 1,0,,23\nRING\n" + TEST.replace("9C0E", "") + "\nOK"));
        start("");
        dispatch.expect("<" + PHONE + " $B>Test");
    }

    @Test
    void aSilentMessageIsDeletedAndOddOnesAreRepaired() {
        start("");
        modem.arrive(TEST.replace(ADDRESS + "00", ADDRESS + "40"));
        modem.arrive("00040081" + "0000" + TIME + "04D4F29C0E");
        dispatch.expect("<unknown $B>Test");
        modem.arrive("0044" + ADDRESS + "0008" + TIME + "0A" + "050003090201" + "0048D83D");
        modem.arrive("0044" + ADDRESS + "0008" + TIME + "09" + "050003090202" + "DE0000");
        dispatch.expect("<" + PHONE + " $B>H😀�");
        Rig.eventually(() -> assertThat(modem.stored()).isZero());
        assertThat(tetra.events("silent-sms")).isOne();
        for (String repair : List.of("repaired-address", "replaced-characters")) {
            rig.awaitMetric(it -> it.sum("dataswitch_repairs_total", "gateway=" + rig.b(), "repair=" + repair), 1);
        }
    }

    @Test
    void aLongTextGoesOnWithThePartThatWasRefusedForNow() throws Exception {
        start("");
        AtomicInteger submits = new AtomicInteger();
        modem.speak(command -> Optional.of("+CME ERROR: 30")
                .filter(it -> command.startsWith("AT+CMGS") && submits.incrementAndGet() == 2));
        dispatch.send("<" + PHONE + " $B>" + "x".repeat(200));
        expectShown(PHONE + " " + "x".repeat(200));
        assertThat(dispatch.receiveText()).contains("report taken");
        assertThat(dispatch.receiveText()).contains("report received");
        assertThat(submits).hasValue(3);
    }

    @Test
    void theUsersClassesGoFirst() {
        start("temporary-errors = [500], permanent-errors = [42]");
        answer(Map.of("AT.CMGS=.*", "+CMS ERROR: Congestion"));
        dispatch.send("<" + PHONE + " $B>one");
        assertThat(dispatch.receiveText()).contains("report failed - 42");
        answer(Map.of("AT.CMGS=.*", "+CMS ERROR: 500"));
        dispatch.send("<" + PHONE + " $B>two");
        Rig.eventually(() -> assertThat(tetra.events("busy")).isPositive());
    }

    @Test
    void anInterimReceiptIsNotFinal() {
        answer(Map.of("AT.CMG[LR]=.*", "OK"));
        start("");
        dispatch.send("<" + PHONE + " $B>out");
        assertThat(dispatch.receiveText()).contains("report taken 1");
        for (String status : List.of("21", "00")) modem.say("+CDS: 25\n000601" + ADDRESS + TIME + TIME + status);
        assertThat(dispatch.receiveText()).contains("report received 1 00");
    }

    @Test
    void aRestartWithoutAnEchoIsNoticed() {
        configure(
                "type = gsm-modem, device = \"%s\", sweep-time = 100ms".formatted(tetra.device("modem")),
                "service = sms, subscribers = \"*\"",
                "");
        tetra.awaitUp("radio", true);
        answer(Map.of("AT.CNMI\\?", "+CNMI: 0,0,0,0,0\nOK"));
        Rig.eventually(() -> assertThat(commands).contains("AT+CNMI=2,1,0,2,0"));
    }
}
