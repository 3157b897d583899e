package dataswitch.streams.tetra.probe;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.config.transport.tetra.SdrSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Words;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.streams.link.Probe;
import dataswitch.streams.tetra.pei.PeiSurvey;
import dataswitch.streams.tetra.sds.TetraConnection;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A TETRA connection without gateways. It keeps what arrives, and acknowledges nothing. */
final class ProbedLink implements TetraConnection.Listener, AutoCloseable {
    private static final TetraConnection.WantedTraffic NO_TRAFFIC = wanting(Set.of(), Set.of());

    private static final int MAX_KEPT = 1024;
    private static final long POLL_NS = MILLISECONDS.toNanos(100);
    private static final SdsSettings.Storage NO_STORAGE =
            new SdsSettings.Storage(OptionalInt.empty(), 0, Optional.empty());

    record Heard(TetraAddress from, @Nullable TetraAddress to, SdsMessage message) {}

    private final Probe probe;
    private final Queue<Heard> heard = new ArrayDeque<>();
    private TetraLinkSettings settings;
    private TetraConnection.WantedTraffic wanted = NO_TRAFFIC;
    private @Nullable TetraConnection connection;
    private @Nullable TetraAddress ownAddress;
    private long nextSendNs;

    ProbedLink(TetraLinkSettings settings, Probe probe) {
        this.settings = settings;
        this.probe = probe;
        this.ownAddress = settings.common().identity().orElse(null);
        this.nextSendNs = nowNs();
    }

    static TetraConnection.WantedTraffic wanting(Set<Integer> pis, Set<SdsType> types) {
        return new TetraConnection.WantedTraffic(new TreeSet<>(pis), new TreeSet<>(), types);
    }

    private TetraConnection.Context context() {
        return TetraConnection.Context.of(probe.context(), this, probe.dialogue());
    }

    /** Asks a radio what it supports, and goes on with the settings that suit it. */
    void survey() throws IOException {
        if (settings instanceof PeiSettings pei) settings = PeiSurvey.run(pei, probe, context());
    }

    void connect(
            Function<TetraLinkSettings, TetraConnection.Connector> connectors, TetraConnection.WantedTraffic traffic)
            throws IOException {
        if (settings instanceof SdrSettings sdr) {
            probe.dialogue().hide(Bytes.bigEndian(sdr.registration().passNumber(), 4));
        }
        connection = connectors.apply(settings).connect(context());
        wanted = traffic;
        poll();
        String outage = connection().outage();
        if (outage != null) throw new IOException(outage);
    }

    /** Throws unless the peer takes the message. It waits for a busy peer, for up to the command timeout. */
    void send(TetraAddress to, SdsMessage message) throws IOException {
        long deadlineNs = nowNs()
                + settings.common()
                        .commandTimeout()
                        .plus(settings.common().minGap())
                        .toNanos();
        TetraConnection.SendOutcome outcome;
        do {
            while (nowNs() - nextSendNs < 0) pause();
            nextSendNs = nowNs() + settings.common().minGap().toNanos();
            outcome = connection().send(new TetraConnection.Frame(to, message, null, NO_STORAGE), new Unwatched());
            if (outcome == TetraConnection.SendOutcome.DONE) return;
            pause();
        } while (outcome == TetraConnection.SendOutcome.BUSY && nowNs() - deadlineNs < 0);
        throw new IOException("link " + settings.name() + " could not send: " + Words.of(outcome));
    }

    void poll() throws IOException {
        connection().poll(wanted);
    }

    /** Waits briefly for more to arrive. */
    void pause() throws IOException {
        probe.context().wakeSignal().await(POLL_NS);
        poll();
    }

    /** Returns the oldest message that has arrived, or null. */
    @Nullable
    Heard take() {
        return heard.poll();
    }

    void forgetHeard() {
        heard.clear();
    }

    @Override
    public void onMessage(
            TetraAddress from, @Nullable TetraAddress to, SdsMessage message, @Nullable DirectModePath path) {
        if (heard.size() < MAX_KEPT) heard.add(new Heard(from, to, message));
    }

    @Override
    public void onOwnAddress(TetraAddress own) {
        ownAddress = own;
    }

    Optional<TetraAddress> ownAddress() {
        return Optional.ofNullable(ownAddress);
    }

    TetraLinkSettings settings() {
        return settings;
    }

    TetraConnection connection() {
        return requireNonNull(connection);
    }

    long nowNs() {
        return probe.context().nowNs();
    }

    /** Gives a radio its traffic back, or it would go on passing messages to a port that nobody reads. */
    @Override
    public void close() {
        if (connection == null) return;
        try (TetraConnection closing = connection) {
            if (settings instanceof PeiSettings) closing.poll(NO_TRAFFIC);
        } catch (IOException e) {
            probe.fail("the radio has not taken its traffic back: " + e.getMessage());
        } finally {
            connection = null;
        }
    }

    private static final class Unwatched implements TetraConnection.SendListener {
        @Override
        public void onStarting() {}

        @Override
        public void onTaken() {}

        @Override
        public void onTransmitted() {}

        @Override
        public void onFailed() {}
    }
}
