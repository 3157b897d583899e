package dataswitch.streams.sms.modem;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.sms.ModemSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.sms.Alphabet;
import dataswitch.protocol.sms.SmsCodec;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.carrier.Carrier;
import dataswitch.streams.carrier.CarrierSend;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LruMap;
import dataswitch.streams.sms.OutgoingSms;
import dataswitch.streams.sms.SmsReceipts;
import java.io.IOException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** SMS through a modem. It sets the modem up by what the modem offers, watches its network, and sends. */
final class ModemCarrier implements Carrier {
    private static final Logger LOG = LoggerFactory.getLogger(ModemCarrier.class);

    /** The time between sweeps while there is no network, or if the modem announces no messages. */
    private static final long SHORT_SWEEP_NS = SECONDS.toNanos(2);

    private final LinkDriver.Context context;
    private final ModemPort.Opener opener;
    private final ModemSetup setup = new ModemSetup();
    private final ModemInbox inbox;
    private final SmsReceipts receipts;
    private final Set<String> refusedFeatures = new HashSet<>();

    /** Long messages that are backing off. Each goes on with the part that was refused. */
    private final LruMap<CarrierSend, OutgoingSms> begun = new LruMap<>(256);

    private ModemSettings settings;
    private @Nullable ModemSession session;
    private @Nullable String outage;

    /** What the modem said of its indications after the setup, if anything. */
    private Optional<Indications> indications = Optional.empty();

    private boolean announces;
    private int longReference = ThreadLocalRandom.current().nextInt(256);
    private long nextSweepNs;

    ModemCarrier(ModemSettings settings, AttachedGateways gateways, ModemPort.Opener opener) {
        this.settings = settings;
        this.context = gateways.context();
        this.opener = opener;
        this.receipts = new SmsReceipts(context.observer(), false);
        this.inbox = new ModemInbox(gateways, () -> this.settings, receipts, this::warn);
    }

    @Override
    public void connect(LinkSettings newSettings) throws IOException {
        settings = (ModemSettings) newSettings;
        ModemSession opened = new ModemSession(
                opener.open(settings.serial()), settings.times().command(), context, inbox);
        session = opened;
        if (!opened.ping()) throw ModemSession.noAnswer();
        ModemSetup.setDialect(opened, this::warn);
        if (ModemSetup.wantsPin(opened, this::warn)) setup.enterPin(opened, settings);
        ModemSetup.requirePduMode(opened);
        // With service 1, we have to acknowledge each PDU that the modem delivers without storing it.
        inbox.setAcknowledging(!opened.optional("AT+CSMS=0").isOk()
                && opened.optional("AT+CSMS?").after("+CSMS:").orElse("").startsWith("1,"));
        setUpReception(opened);
        opened.watchForRestart();
        nextSweepNs = context.nowNs();
    }

    /** The user's startup commands come after our choices, so that they can change them. */
    private void setUpReception(ModemSession opened) throws IOException {
        Offers offers = Offers.ask(opened, "+CPMS");
        Optional<String> memory = Memory.choose(opened, offers);
        boolean hasMemory =
                Memory.receiving(opened).filter(it -> it.slots() == 0).isEmpty();
        Indications chosen = Indications.choose(opened, hasMemory);
        ModemSetup.runStartup(opened, settings);

        memory.ifPresent(inbox::watch);
        inbox.setReceiving(
                Memory.receiving(opened).map(Memory::name).or(() -> memory).orElse("SM"));
        // Some modems keep receipts in a memory of their own.
        if (offers.of(0).contains("SR")) inbox.watch("SR");
        if (memory.isEmpty() && hasMemory) warn("choosing a memory (AT+CPMS)", "the link reads the modem's own choice");
        indications = Indications.current(opened);
        announces = indications.orElse(chosen).announces();
        indications.orElse(chosen).tellLimits(this::warn);
    }

    /** Each feature is named once, and not by the link's log, which would suppress all but the first. */
    private void warn(String feature, String consequence) {
        if (refusedFeatures.add(feature)) {
            LOG.warn("link {}: the modem refuses {}, so {}", context.name(), feature, consequence);
        }
    }

    @Override
    public @Nullable String poll() throws IOException {
        session().readPending();
        if (context.nowNs() - nextSweepNs >= 0) {
            checkForRestart();
            outage = Registration.hasNetwork(session()) ? null : "the modem has no network";
            if (outage != null && ModemSetup.wantsPin(session(), this::warn)) throw ModemSession.restarted();
            inbox.sweep();
            long sweepNs = settings.times().sweep().toNanos();
            nextSweepNs = context.nowNs() + (outage == null && announces ? sweepNs : Math.min(sweepNs, SHORT_SWEEP_NS));
        }
        inbox.collect(session());
        return outage;
    }

    /** A modem that starts with its echo off shows a restart only by its lost settings. AT is also the keep-alive. */
    private void checkForRestart() throws IOException {
        session().command("AT");
        if (indications.isEmpty()) return;
        Optional<Indications> now = Indications.current(session());
        if (now.isPresent() && !now.equals(indications)) throw ModemSession.restarted();
    }

    @Override
    public int window() {
        return 1;
    }

    @Override
    public void send(CarrierSend send) throws IOException {
        longReference = (longReference + 1) % 256;
        OutgoingSms sms = requireNonNullElseGet(
                begun.remove(send), () -> new OutgoingSms(send, Alphabet.GSM, whole -> whole.split(longReference)));
        boolean more = true;
        while (more) {
            Bytes pdu = SmsCodec.submit(
                    sms.destination(), sms.nextPart(), sms.settings().receipts());
            ModemSession.Answer answer = session()
                    .submit(pdu, settings.times().send(), send::clearToSend)
                    .orElse(null);
            if (answer == null) return;
            answer.failure().ifPresent(error -> fail(sms, error));

            more = answer.isOk()
                    && sms.onPartTaken(answer.after("+CMGS:").orElse("").replaceFirst(",.*", ""), receipts);
        }
    }

    private void fail(OutgoingSms sms, ModemError error) {
        boolean isTemporary = error.isTemporary(settings.errors());
        if (!isTemporary) {
            context.log().warn(() -> "link " + context.name() + ": the modem answers a send with " + error);
        }
        if (isTemporary) {
            if (sms.isBegun()) begun.put(sms.send(), sms);
            sms.send().backOff(error.status());
        } else if (error.isPermanent(settings.errors())) {
            sms.send().failedPermanently(error.status());
        } else {
            sms.send().failed(error.status());
        }
        // Check at once: the modem may have lost its network, or restarted.
        nextSweepNs = context.nowNs();
    }

    private ModemSession session() {
        return requireNonNull(session);
    }

    @Override
    public void disconnect() {
        if (session != null) session.close();
        session = null;
        begun.values().clear();
    }

    @Override
    public void expire(boolean closing) {
        inbox.expire(closing);
    }
}
