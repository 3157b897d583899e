package dataswitch.streams.sms.modem;

import dataswitch.config.SerialSettings;
import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Words;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.Segment;
import dataswitch.protocol.sms.SmsCodec;
import dataswitch.streams.link.Probe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/**
 * First contact with a modem. It sets no indications and lists no memory that holds a message, since either could take
 * a message away or mark it as read.
 */
final class ModemProbe implements ModemSession.Listener {
    private static final List<Integer> COMMON_BAUDS = List.of(115_200, 9600, 19_200, 38_400, 57_600);

    private final ModemSettings settings;
    private final Probe probe;

    ModemProbe(ModemSettings settings, Probe probe) {
        this.settings = settings;
        this.probe = probe;
    }

    void run(ModemPort.Opener opener) throws IOException {
        Stream.concat(settings.pin().stream(), settings.startup().stream())
                .forEach(secret -> probe.dialogue().hide(Bytes.utf8(secret.reveal())));
        try (ModemSession session = connect(opener)) {
            ModemSetup.setDialect(session, probe::refuses);
            tell(session, "maker", "+CGMI", "");
            tell(session, "model", "+CGMM", "");
            tell(session, "firmware", "+CGMR", "");
            if (ModemSetup.wantsPin(session, probe::refuses)) {
                if (settings.pin().isEmpty()) probe.propose("pin", "${MODEM_PIN}");
                new ModemSetup().enterPin(session, settings);
                probe.tell("SIM", "it has taken the PIN");
            }
            boolean wasInTextMode = ModemSetup.mode(session).equals("1");
            ModemSetup.requirePduMode(session);
            probe.supports("PDU mode");
            ModemSetup.runStartup(session, settings);
            checkIndications(session, checkMemories(session));
            checkNetwork(session);
            if (probe.message().isPresent()) send(session, probe.message().get());
            if (wasInTextMode) session.optional("AT+CMGF=1");
        }
    }

    /** If the given settings get no answer, tries the common speeds without flow control. */
    private ModemSession connect(ModemPort.Opener opener) throws IOException {
        SerialSettings given = settings.serial();
        Set<SerialSettings> tries = new LinkedHashSet<>(List.of(given));
        Stream.concat(Stream.of(given.baud()), COMMON_BAUDS.stream())
                .forEach(baud -> tries.add(new SerialSettings(given.device(), baud, SerialSettings.FlowControl.NONE)));
        for (SerialSettings port : tries) {
            ModemSession session =
                    new ModemSession(opener.open(port), settings.times().command(), probe.context(), this);
            if (answers(session)) {
                if (port.baud() != given.baud()) probe.propose("baud", String.valueOf(port.baud()));
                if (port.flowControl() != given.flowControl()) probe.propose("flow-control", "none");
                return session;
            }
            session.close();
            probe.tell("no answer", port.baud() + " baud, flow-control " + Words.of(port.flowControl()));
        }
        throw ModemSession.noAnswer();
    }

    private static boolean answers(ModemSession session) {
        try {
            return session.ping();
        } catch (IOException blocked) {
            return false; // With flow control, a cable without CTS takes no data.
        }
    }

    /** Modems answer some of these with the command's name in front, and some without. */
    private void tell(ModemSession session, String subject, String name, String suffix) throws IOException {
        ModemSession.Answer answer = session.optional("AT" + name + suffix);
        answer.after(name + ":")
                .or(() -> answer.lines().stream()
                        .filter(line -> !line.matches("(AT|[+^]).*"))
                        .findFirst())
                .ifPresent(fact -> probe.tell(subject, fact));
    }

    /** Returns whether the link would have a memory to receive into. */
    private boolean checkMemories(ModemSession session) throws IOException {
        List<Memory> before = Memory.current(session);
        List<Memory> memories = new ArrayList<>();
        // A selection is made only if it can be undone.
        for (String name : before.isEmpty() ? List.<String>of() : Memory.candidates(Offers.ask(session, "+CPMS"))) {
            if (!Memory.select(session, name)) continue;
            Memory.current(session).stream().limit(1).forEach(memories::add);
        }
        memories.forEach(it -> probe.tell("memory " + it.name(), it.used() + " of " + it.slots() + " slots are used"));
        Optional<Memory> chosen = memories.stream().filter(it -> it.slots() > 0).findFirst();
        if (memories.isEmpty()) probe.refuses("choosing a memory (AT+CPMS)", "the link reads the modem's own choice");
        if (chosen.isPresent()) checkListing(session, chosen.get());
        if (!memories.isEmpty()) Memory.select(session, before.get(0).name());
        return memories.isEmpty() || chosen.isPresent();
    }

    private void checkListing(ModemSession session, Memory memory) throws IOException {
        probe.supports("storing messages in " + memory.name());
        if (memory.used() > 0) {
            probe.tell(
                    "waiting messages", "the link will route and delete the " + memory.used() + " in " + memory.name());
        } else if (Memory.select(session, memory.name())) {
            ModemSession.Answer listing = session.optional("AT+CMGL=4");
            if (listing.isOk() || listing.failedWith(ModemError.Cause.EMPTY_SLOT)) probe.supports("listing messages");
            else MemoryReader.tellOfNoListing(probe::refuses);
        }
    }

    private void checkIndications(ModemSession session, boolean hasMemory) throws IOException {
        Offers offers = Offers.ask(session, "+CNMI");
        if (offers.equals(Offers.UNKNOWN)) {
            probe.refuses("naming its indications (AT+CNMI=?)", "the link tries them one by one");
            return;
        }
        Indications best =
                Indications.candidates(offers, hasMemory).stream().findFirst().orElse(Indications.NONE);
        probe.tell("the link will first try", best.command());
        if (best.announces()) probe.supports("announcing messages");
        if (best.hasReceipts()) probe.supports("delivery receipts");
        best.tellLimits(probe::refuses);
    }

    private void checkNetwork(ModemSession session) throws IOException {
        for (Registration kind : Registration.values()) {
            kind.ask(session).ifPresent(is -> probe.tell(kind.network(), is ? "registered" : "not registered"));
        }
        tell(session, "operator", "+COPS", "?");
        tell(session, "signal (0 to 31, or 99 if unknown) and error rate", "+CSQ", "");
        tell(session, "SMS centre", "+CSCA", "?");
        if (!Registration.hasNetwork(session)) probe.fail("the modem has no network; check its antenna and its SIM");
    }

    /** It asks for no receipt, which would come after the probe has ended. */
    private void send(ModemSession session, Probe.Message message) throws IOException {
        Msisdn to = Msisdn.parse(message.to(), settings.countryCode());
        if (to == null || !to.isNumber()) {
            probe.fail(message.to() + " is not a phone number");
            return;
        }
        int reference = ThreadLocalRandom.current().nextInt(256);
        for (Segment part :
                Segment.ofText(message.text(), Alphabet.GSM, Optional.empty()).split(reference)) {
            ModemError error = session.submit(
                            SmsCodec.submit(to, part, false), settings.times().send(), () -> true)
                    .flatMap(ModemSession.Answer::failure)
                    .orElse(null);
            if (error == null) continue;
            probe.fail("the modem answers the send with " + error + ", which the link would "
                    + (error.isTemporary(settings.errors()) ? "try again" : "not try again"));
            return;
        }
        probe.supports("sending: the network has taken the text for " + to);
    }

    @Override
    public void onStored(String memory, int slot) {
        probe.tell("a message has come", "it stays in slot " + slot + " of " + memory);
    }

    /** Another program has left the modem in this mode. The PDU is printed, since nothing else has it. */
    @Override
    public void onDirectPdu(ModemPdu pdu) {
        probe.tell("the modem has passed on a PDU without storing it; read it with decode sms", pdu.hex());
    }
}
