package dataswitch.streams.tetra.pei;

import dataswitch.config.SerialSettings;
import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Words;
import dataswitch.protocol.tetra.PeiLine;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.link.Probe;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Asks a radio what it supports. It asks for no traffic, and changes nothing that the radio keeps over a restart. */
public final class PeiSurvey {
    private static final List<Integer> USUAL_BAUDS = List.of(9600, 38_400, 115_200, 19_200, 57_600);

    private final PeiSettings given;
    private final Probe probe;
    private final PeiSession session;

    private PeiSurvey(PeiSettings given, Probe probe, PeiSession session) {
        this.given = given;
        this.probe = probe;
        this.session = session;
    }

    /** Returns the settings with which a link would work. */
    public static PeiSettings run(PeiSettings given, Probe probe, TetraConnection.Context context) throws IOException {
        given.startup().forEach(command -> probe.dialogue().hide(Bytes.utf8(command.reveal())));
        Duration timeout = given.common().commandTimeout();
        for (SerialSettings port : portsToTry(given.serial())) {
            try (TimedConnection connection = probe.open(port)) {
                String speed = port.baud() + " baud, flow control " + Words.of(port.flowControl());
                try {
                    // A radio answers AT at once, and there are many settings to try.
                    new PeiSession(connection, context, timeout.dividedBy(5), given.errors()).ping();
                } catch (IOException silent) {
                    probe.tell("no answer at", speed);
                    continue;
                }
                probe.supports("AT commands at " + speed);
                return new PeiSurvey(given, probe, new PeiSession(connection, context, timeout, given.errors()))
                        .ask(port);
            }
        }
        throw new IOException("the radio does not answer; check its cable, and that its port is set to AT commands");
    }

    private static List<SerialSettings> portsToTry(SerialSettings given) {
        return Stream.of(given.flowControl(), SerialSettings.FlowControl.NONE)
                .flatMap(flow -> Stream.concat(Stream.of(given.baud()), USUAL_BAUDS.stream())
                        .map(baud -> new SerialSettings(given.device(), baud, flow)))
                .distinct()
                .toList();
    }

    private PeiSettings ask(SerialSettings port) throws IOException {
        if (port.baud() != given.serial().baud()) probe.propose("baud", String.valueOf(port.baud()));
        if (port.flowControl() != given.serial().flowControl()) probe.propose("flow-control", "none");
        for (int i = 0; i < given.startup().size(); i++) {
            PeiLine.Failure refusal = session.optional(given.startup().get(i).reveal());
            if (refusal != null) probe.refuses("startup command " + (i + 1), refusal.toString());
        }
        tellAnswer("maker", "AT+GMI");
        tellAnswer("model", "AT+GMM");
        tellAnswer("firmware", "AT+GMR");
        Optional<PeiSettings.Selection> selection = findSelection();
        if (selection.isPresent()) {
            askEtsiRadio();
        } else if (session.optional("AT+CSDS=?") == null) {
            probe.supports("short data of type 4, in the Dimetra dialect");
        } else {
            throw new IOException("the radio refuses both AT+CTSDS and AT+CSDS; have short data enabled on its port");
        }
        PeiSettings.Dialect dialect = selection.isPresent() ? PeiSettings.Dialect.ETSI : PeiSettings.Dialect.DIMETRA;
        if (dialect != given.dialect()) probe.propose("dialect", Words.of(dialect));
        return given.with(port, dialect, selection.orElse(given.selection()));
    }

    private void tellAnswer(String subject, String command) throws IOException {
        session.ask(command)
                .filter(lines -> !lines.isEmpty())
                .ifPresent(lines -> probe.tell(subject, String.join(" ", lines).replaceFirst("^\\+\\w+: *", "")));
    }

    /** Returns the first form of AT+CTSDS that the radio takes. Some radios insist on all its fields. */
    private Optional<PeiSettings.Selection> findSelection() throws IOException {
        PeiSettings.Selection written = given.selection();
        if (selects(written)) return Optional.of(written);
        if (written.encryption().isPresent()) return Optional.empty();
        for (boolean isEncrypted : List.of(false, true)) {
            PeiSettings.Selection full =
                    new PeiSettings.Selection(written.area(), written.priority(), Optional.of(isEncrypted));
            if (selects(full)) {
                probe.propose("encryption", isEncrypted ? "on" : "off");
                return Optional.of(full);
            }
        }
        return Optional.empty();
    }

    private boolean selects(PeiSettings.Selection selection) throws IOException {
        String command = EtsiDialect.selectCommand(SdsType.TYPE_4, 0, selection);
        if (session.optional(command) != null) return false;
        probe.supports("short data in the ETSI dialect (" + command + ")");
        return true;
    }

    private void askEtsiRadio() throws IOException {
        List<OptionalCommand> commands =
                new ArrayList<>(List.of(OptionalCommand.ECHO_OFF, OptionalCommand.ERROR_CODES));
        commands.addAll(OptionalCommand.QUESTIONS);
        for (OptionalCommand command : commands) {
            String feature = command.purpose() + " (" + command.text() + ")";
            if (session.optional(command.text()) == null) probe.supports(feature);
            else probe.refuses(feature, command.consequence());
        }
        tellAnswer("traffic that it can hand over", "AT+CTSP=?");
        RadioState radio = session.radio();
        probe.tell("mode", radio.isDirect() ? "direct" : "trunked");
        probe.tell("longest message", radio.maxBytes() + " bytes");
        String outage = radio.outage();
        if (outage != null) probe.fail(outage);
    }
}
