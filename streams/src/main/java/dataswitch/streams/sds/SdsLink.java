package dataswitch.streams.sds;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.GatewaySettings;
import dataswitch.config.link.LinkSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.streams.QuietLog;
import dataswitch.streams.wire.Doorbell;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import org.apache.pekko.Done;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A link to a TETRA network, which gateways share. Its thread connects, serves until the connection fails, and
 * connects again; all of the link's state belongs to that thread.
 */
public final class SdsLink {
    private static final Logger LOG = LoggerFactory.getLogger(SdsLink.class);
    private static final long TICK_NS = MILLISECONDS.toNanos(250);
    private static final long FIRST_PAUSE_NS = MILLISECONDS.toNanos(250);
    private static final long LONGEST_PAUSE_NS = SECONDS.toNanos(8);

    private record Wanted(LinkSettings settings, Bearer.Connector connector) {}

    private final BooleanSupplier isUpElsewhere;
    private volatile boolean held;
    private volatile boolean connected;

    private final LinkState state;
    private final OwedReports owedReports;
    private final Sender sender;
    private final Receiver receiver;
    private final Doorbell doorbell = new Doorbell();
    private final QuietLog log;
    private final QuietLog bearerLog;
    private final Thread thread;
    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private volatile Wanted wanted;
    private volatile boolean up;
    private volatile boolean closing;
    private boolean toldDown = true;
    private boolean wasUp;
    private long tickedNs;

    public SdsLink(
            LinkSettings settings,
            Bearer.Connector connector,
            SdsResources resources,
            LinkObserver observer,
            BooleanSupplier isUpElsewhere) {
        this.isUpElsewhere = isUpElsewhere;
        this.wanted = new Wanted(settings, connector);
        this.state = new LinkState(settings, resources, observer);
        this.owedReports = new OwedReports(state, doorbell::ring);
        this.sender = new Sender(state, owedReports, new SplittableRandom());
        this.receiver = new Receiver(state, sender, owedReports);
        this.log = new QuietLog(SdsLink.class, resources::nowNs);
        this.bearerLog = new QuietLog(SdsLink.class, resources::nowNs);
        this.tickedNs = resources.nowNs();
        this.thread = new DefaultThreadFactory("dataswitch-link-" + settings.name(), true).newThread(this::run);
    }

    /** Attach the first gateways before this, so that nothing which the radio has kept for them is dropped. */
    public synchronized void start() {
        if (thread.getState() == Thread.State.NEW) thread.start();
    }

    /** Other settings mean a new connection. Waiting telegrams stay. */
    public void configure(LinkSettings settings, Bearer.Connector connector) {
        if (settings.equals(wanted.settings)) return;
        wanted = new Wanted(settings, connector);
        doorbell.ring();
    }

    /** A link that dials out connects only while its node holds it. True once it has done as told. */
    public boolean hold(boolean isHeld) {
        if (held != isHeld) {
            held = isHeld;
            doorbell.ring();
        }
        return isHeld || !connected;
    }

    private boolean mayConnect() {
        return held || !wanted.settings.dialsOut();
    }

    public SdsPort attach(GatewaySettings gateway) {
        SdsPort port = new SdsPort(gateway, state.resources(), state.observer(), doorbell);
        state.ports().add(port);
        doorbell.ring();
        return port;
    }

    private void run() {
        long pauseNs = FIRST_PAUSE_NS;
        try {
            while (!closing) {
                Wanted current = wanted;
                connected = true; // Before the question, so that a release that comes meanwhile waits.
                if (!mayConnect()) {
                    connected = false;
                    doorbell.await(TICK_NS);
                    tidy(closedPorts());
                    continue;
                }
                long startedNs = state.nowNs();
                connectAndServe(current);
                connected = false;
                // Only a connection that lasted resets the pause, or a peer that accepts and closes would be hammered.
                pauseNs = wasUp && state.nowNs() - startedNs > LONGEST_PAUSE_NS
                        ? FIRST_PAUSE_NS
                        : Math.min(2 * pauseNs, LONGEST_PAUSE_NS);
                rest(current, pauseNs / 2 + ThreadLocalRandom.current().nextLong(pauseNs / 2));
            }
        } catch (IOException interrupted) {
            LOG.debug("link {} closed while it was down", state.name());
        } finally {
            receiver.dropStartedBy(state.nowNs(), DropReason.SHUTDOWN);
            owedReports.abandonOwedBy(state.nowNs());
            state.resources().forget(state.name());
            ended.complete(Done.done());
        }
    }

    private void connectAndServe(Wanted current) {
        wasUp = false;
        state.connectWith(current.settings);
        try (Bearer bearer = current.connector.connect(
                new Bearer.Context(receiver, state.observer(), doorbell, bearerLog, state::nowNs))) {
            while (!closing && wanted.equals(current) && mayConnect()) doorbell.await(serve(bearer));
        } catch (IOException e) {
            if (!closing) goDown(String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            log.bug("link " + state.name() + " failed, and starts again", e);
        } finally {
            up = false;
            sender.giveAllBack();
        }
    }

    /** One turn. Gives the time for which nothing is due. */
    private long serve(Bearer bearer) throws IOException {
        bearer.tend(state.ports().interests());
        String outage = bearer.outage();
        List<SdsPort> closed = closedPorts();
        long idleNs = TICK_NS;
        if (outage == null) {
            goUp();
            idleNs = sender.step(bearer, TICK_NS);
        } else {
            goDown(outage);
            sender.giveAllBack();
        }
        tidy(closed);
        return idleNs;
    }

    private void rest(Wanted current, long timeNs) throws IOException {
        long untilNs = state.nowNs() + timeNs;
        while (!closing && wanted.equals(current) && state.nowNs() - untilNs < 0) {
            doorbell.await(Math.min(TICK_NS, untilNs - state.nowNs()));
            tidy(closedPorts());
        }
    }

    private List<SdsPort> closedPorts() {
        return state.ports().all().stream().filter(SdsPort::isClosed).toList();
    }

    private void tidy(List<SdsPort> emptied) {
        state.ports().all().removeAll(emptied);
        long nowNs = state.nowNs();
        if (nowNs - tickedNs < TICK_NS) return;
        tickedNs = nowNs;
        sender.expire(nowNs);
        receiver.dropStartedBy(nowNs - state.common().reassemblyTime().toNanos(), DropReason.INCOMPLETE);
    }

    private void goUp() {
        if (up) return;
        up = true;
        wasUp = true;
        state.observer().count(LinkObserver.Event.CONNECTED);
        if (toldDown) LOG.info("link {} is up", state.name());
        toldDown = false;
    }

    private void goDown(String cause) {
        if (up) state.observer().count(LinkObserver.Event.LOST);
        up = false;
        if (isUpElsewhere.getAsBoolean()) return;
        log.warn(() -> {
            toldDown = true;
            return "link " + state.name() + " is down: " + cause;
        });
    }

    public LinkSettings settings() {
        return wanted.settings;
    }

    /** Whether it could send now. */
    public boolean isUp() {
        return up;
    }

    public Map<DirectModePath, Long> radiosByPath() {
        return state.paths().map(PathTable::radiosByPath).orElse(Map.of());
    }

    /** Ends the connection. The telegrams that it holds go back to their gateways. */
    public CompletionStage<Done> close() {
        closing = true;
        start();
        thread.interrupt();
        return ended;
    }
}
