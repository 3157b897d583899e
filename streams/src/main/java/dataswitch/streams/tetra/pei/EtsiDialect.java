package dataswitch.streams.tetra.pei;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.PeiLine;
import dataswitch.protocol.tetra.PeiParser;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The commands of ETSI EN 300 392-5. ATZ is never sent, because it reboots some radios. */
final class EtsiDialect implements Dialect {

    /** No radio restarts faster than this. If the radio answered more recently, its selection is still valid. */
    private static final long SELECTION_VALID_NS = SECONDS.toNanos(3);

    private final PeiSession session;
    private final PeiSettings settings;
    private Set<String> claimedServices = Set.of();
    private String selected = "";
    private boolean echoIsOff;
    private boolean errorsHaveCodes;

    EtsiDialect(PeiSession session, PeiSettings settings) {
        this.session = session;
        this.settings = settings;
    }

    /** Only AT is required. A radio may lack any of the other commands and still carry short data. */
    @Override
    public List<OptionalCommand> setUp() throws IOException {
        RadioState radio = session.radio();
        List<OptionalCommand> refused = new ArrayList<>();
        session.ping();
        if (session.optional(OptionalCommand.ECHO_OFF.text()) != null) refused.add(OptionalCommand.ECHO_OFF);
        radio.takeEchoed();
        errorsHaveCodes = session.optional(OptionalCommand.ERROR_CODES.text()) == null;
        if (!errorsHaveCodes) refused.add(OptionalCommand.ERROR_CODES);
        echoIsOff = !radio.takeEchoed();
        for (OptionalCommand question : OptionalCommand.QUESTIONS) {
            if (session.optional(question.text()) != null) refused.add(question);
        }
        if (settings.directMode().isPresent() && !radio.isDirect()) {
            PeiLine.Failure refusal = session.command("AT+CTOM=1");
            if (refusal != null) throw new IOException("the radio refuses direct mode with " + refusal);
            radio.onLine(new PeiLine.Mode(1), session.nowNs());
        }
        selected = "";
        radio.setChosenPath(null);
        return refused;
    }

    @Override
    public List<String> claimTraffic(TetraConnection.WantedTraffic wanted) throws IOException {
        Map<String, Boolean> needed = new LinkedHashMap<>();
        wanted.types().forEach(type -> needed.put("2," + layer(type), true));
        wanted.pis().forEach(pi -> needed.put("3," + pi, true));
        wanted.extraPis().forEach(pi -> needed.put("3," + pi, false));
        // The host must send the delivery reports for every service that it claims, so it releases unused services.
        for (String service : claimedServices) {
            if (!needed.containsKey(service)) session.command("AT+CTSP=0," + service);
        }
        claimedServices = needed.keySet();
        List<String> refused = new ArrayList<>();
        for (Map.Entry<String, Boolean> service : needed.entrySet()) {
            String command =
                    "AT+CTSP=" + (settings.profile() == PeiSettings.Profile.BOTH ? 2 : 1) + "," + service.getKey();
            PeiLine.Failure refusal = session.command(command);
            if (refusal != null && refusal.code() != PeiLine.Failure.ALREADY_REGISTERED && service.getValue()) {
                refused.add(command + " with " + refusal);
            }
        }
        return refused;
    }

    private static int layer(SdsType type) {
        return switch (type) {
            case STATUS -> 20;
            case TYPE_1 -> 21;
            case TYPE_2 -> 22;
            case TYPE_3 -> 23;
            case TYPE_4 -> throw new IllegalArgumentException("type 4 is claimed by PI");
        };
    }

    @Override
    public void probe() throws IOException {
        session.ping();
        selected = "";
        // The radio's notice that its registration has changed may have been lost.
        if (session.radio().outage() != null) session.optional("AT+CREG?");
    }

    /** After a restart, a radio echoes again, sends errors without a code, and may have left direct mode. */
    @Override
    public boolean hasRestarted(PeiLine.@Nullable Failure refusal) {
        return (session.radio().takeEchoed() && echoIsOff)
                || (settings.directMode().isPresent() && !session.radio().isDirect())
                || (errorsHaveCodes && refusal != null && refusal.code() == PeiLine.Failure.PLAIN);
    }

    @Override
    public PeiLine.@Nullable Failure select(TetraConnection.Frame frame) throws IOException {
        RadioState radio = session.radio();
        boolean stale = selected.isEmpty() || session.idleNs() > SELECTION_VALID_NS;
        DirectModePath path = frame.path();
        if (path != null && (stale || !path.equals(radio.path()))) {
            PeiLine.Failure refusal = session.command(path.isDirect() ? "AT+CTDCT=1" : "AT+CTDCT=2," + path.repeater());
            radio.setChosenPath(refusal == null ? path : null);
            if (refusal != null) return refusal;
        }
        String wanted = selectCommand(frame.message().type(), PeiParser.identityType(frame.to()), settings.selection());
        if (!stale && wanted.equals(selected)) return null;
        PeiLine.Failure refusal = session.command(wanted);
        selected = refusal == null ? wanted : "";
        return refusal;
    }

    /** Not every radio takes an empty field, so a field that is not set is 0 if a later field is set. */
    static String selectCommand(SdsType type, int identityType, PeiSettings.Selection selection) {
        List<Optional<Integer>> fields = new ArrayList<>(List.of(
                selection.area(),
                selection.priority().map(priority -> switch (priority) {
                    case LOW -> 0;
                    case HIGH -> 1;
                    case EMERGENCY -> 2;
                }),
                selection.encryption().map(on -> on ? 1 : 0)));
        while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) fields.remove(fields.size() - 1);
        StringBuilder command = new StringBuilder("AT+CTSDS=" + type.aiService() + "," + identityType);
        fields.forEach(field -> command.append(',').append(field.orElse(0)));
        return command.toString();
    }

    @Override
    public String sendCommand(TetraAddress to, Bytes data) {
        return "AT+CMGS=" + to + "," + 8 * data.size() + "\r\n" + data.toHex() + "\u001A";
    }

    @Override
    public void cancelSend() throws IOException {
        session.write("\u001B");
    }

    @Override
    public boolean hasLateResults() {
        return true;
    }
}
