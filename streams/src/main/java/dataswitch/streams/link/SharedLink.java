package dataswitch.streams.link;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.streams.Backoff;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.connection.WakeSignal;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.pekko.Done;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A link to an outside network, which gateways share. The link's thread connects, serves until the connection fails,
 * and connects again. That thread owns the driver's state. Other threads only set flags and wake it.
 */
public final class SharedLink {
    private static final Logger LOG = LoggerFactory.getLogger(SharedLink.class);
    private static final long TICK_NS = MILLISECONDS.toNanos(250);
    private static final Duration FIRST_RECONNECT_DELAY = Duration.ofMillis(250);
    private static final Duration LONGEST_RECONNECT_DELAY = Duration.ofSeconds(8);

    /** The state of a link on one node. */
    public enum State {
        UP,
        DOWN,
        /** The link allows only one connection, and this node is not the node that makes it. */
        STANDBY
    }

    /** {@code cause} is empty unless the link is down. */
    public record Status(State state, String cause, long sinceNs) {}

    private final BooleanSupplier isUpElsewhere;
    private volatile Status status;
    private volatile boolean paused;
    private volatile boolean held;
    private volatile boolean connected;

    private final LinkDriver.Context context;
    private final LinkDriver driver;
    private final WakeSignal wakeSignal = new WakeSignal();
    private final RateLimitedLog log;

    private final Thread thread;
    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private volatile LinkSettings settings;
    private volatile boolean up;
    private volatile boolean closing;
    private volatile boolean broken;
    private boolean downWasLogged = true;
    private boolean wasUp;
    private long lastExpiryNs;

    public SharedLink(
            LinkSettings settings,
            Function<LinkDriver.Context, LinkDriver> driver,
            ReadBudget readBudget,
            LongSupplier clockNs,
            LinkObserver observer,
            BooleanSupplier isUpElsewhere) {
        this.isUpElsewhere = isUpElsewhere;
        this.settings = settings;
        this.context = new LinkDriver.Context(
                settings.name(),
                observer,
                wakeSignal,
                readBudget,
                clockNs,
                new RateLimitedLog(SharedLink.class, clockNs));
        this.driver = driver.apply(context);
        this.log = new RateLimitedLog(SharedLink.class, clockNs);
        this.lastExpiryNs = context.nowNs();
        this.status = new Status(State.DOWN, "it has not connected yet", lastExpiryNs);
        this.thread = new DefaultThreadFactory("dataswitch-link-" + settings.name(), true).newThread(this::run);
    }

    /** Attach the first gateways before this call, or messages that the radio has kept for them would be dropped. */
    public synchronized void start() {
        if (thread.getState() == Thread.State.NEW) thread.start();
    }

    /** Changed settings make the link connect again. Waiting telegrams are kept. */
    public void configure(LinkSettings newSettings) {
        if (newSettings.equals(settings)) return;
        settings = newSettings;
        wakeSignal.signal();
    }

    /**
     * An outbound link connects only while this node holds it. Returns true once the change has taken effect: at once
     * for a hold, and after the disconnect for a release.
     */
    public boolean hold(boolean isHeld) {
        if (held != isHeld) {
            held = isHeld;
            wakeSignal.signal();
        }
        return isHeld || !connected;
    }

    /** A paused link stays connected and receives, but sends nothing. */
    public void pause(boolean isPaused) {
        paused = isPaused;
        wakeSignal.signal();
    }

    private boolean mayConnect() {
        return held || !settings.isOutbound();
    }

    public GatewayAttachment attach(GatewaySettings gateway) {
        GatewayAttachment attachment = driver.attach(gateway);
        wakeSignal.signal();
        return attachment;
    }

    private void run() {
        try {
            connectUntilClosed();
        } catch (IOException interrupted) {
            LOG.debug("link {} closed while it was down", context.name());
        } catch (RuntimeException | Error fault) {
            context.onFailure("failed between two connections", fault);
        } finally {
            end();
        }
    }

    private void end() {
        broken = !closing;
        if (broken) LOG.error("link {} has stopped after a fault; the node must be restarted", context.name());
        try {
            driver.expire(true);
        } catch (RuntimeException | Error fault) {
            context.onFailure("failed while it closed", fault);
        } finally {
            ended.complete(Done.done());
        }
    }

    private void connectUntilClosed() throws IOException {
        Backoff reconnect = new Backoff(FIRST_RECONNECT_DELAY, LONGEST_RECONNECT_DELAY);
        reconnect.nextDelayNs(); // The shortest delay is only for a link whose connection has lasted.
        while (!closing) {
            LinkSettings current = settings;
            connected = true; // Set before the check, so that a concurrent hold(false) waits for the disconnect.
            if (!mayConnect()) {
                connected = false;
                setStatus(State.STANDBY, "");
                wakeSignal.await(TICK_NS);
                housekeep(closedAttachments());
                continue;
            }
            long startedNs = context.nowNs();
            connectAndServe(current);
            connected = false;
            // Only a connection that lasted resets the delay. Otherwise a peer that accepts and closes at once would
            // be called again and again.
            if (wasUp && context.nowNs() - startedNs > LONGEST_RECONNECT_DELAY.toNanos()) reconnect.reset();
            backOff(current, reconnect.nextJitteredDelayNs(ThreadLocalRandom.current()));
        }
    }

    private void connectAndServe(LinkSettings current) {
        wasUp = false;
        try {
            driver.connect(current);
            while (!closing && settings.equals(current) && mayConnect()) wakeSignal.await(serve());
        } catch (IOException e) {
            if (!closing) markDown(String.valueOf(e.getMessage()));
        } catch (RuntimeException | Error e) {
            context.onFailure("failed, and starts again", e);
            setStatus(State.DOWN, "a fault in the switch, which its log shows");
        } finally {
            if (status.state == State.UP) setStatus(State.DOWN, "it is connecting again");
            up = false;
            driver.disconnect();
            driver.returnAll();
        }
    }

    /** One pass of polling and sending. Returns the time until more is due. */
    private long serve() throws IOException {
        String outage = driver.poll();
        List<? extends GatewayAttachment> closed = closedAttachments();
        long idleNs = TICK_NS;
        if (outage == null) markUp();
        else markDown(outage);
        if (outage == null && !paused) idleNs = driver.send(TICK_NS);
        else driver.returnAll();
        housekeep(closed);
        return idleNs;
    }

    private void backOff(LinkSettings current, long timeNs) throws IOException {
        long untilNs = context.nowNs() + timeNs;
        while (!closing && settings.equals(current) && context.nowNs() - untilNs < 0) {
            wakeSignal.await(Math.min(TICK_NS, untilNs - context.nowNs()));
            housekeep(closedAttachments());
        }
    }

    private List<? extends GatewayAttachment> closedAttachments() {
        return driver.attachments().stream().filter(GatewayAttachment::isClosed).toList();
    }

    private void housekeep(List<? extends GatewayAttachment> closed) {
        driver.attachments().removeAll(closed);
        long nowNs = context.nowNs();
        if (nowNs - lastExpiryNs < TICK_NS) return;
        lastExpiryNs = nowNs;
        driver.expire(false);
    }

    private void markUp() {
        if (up) return;
        up = true;
        wasUp = true;
        setStatus(State.UP, "");
        context.observer().count(LinkObserver.Event.CONNECTED);
        if (downWasLogged) LOG.info("link {} is up", context.name());
        downWasLogged = false;
    }

    private void markDown(String cause) {
        if (up) context.observer().count(LinkObserver.Event.LOST);
        up = false;
        setStatus(State.DOWN, cause);
        if (isUpElsewhere.getAsBoolean()) return;
        log.warn(() -> {
            downWasLogged = true;
            return "link " + context.name() + " is down: " + cause;
        });
    }

    private void setStatus(State state, String cause) {
        status = new Status(state, cause, state == status.state ? status.sinceNs : context.nowNs());
    }

    public Status status() {
        return status;
    }

    public boolean isPaused() {
        return paused;
    }

    public LinkSettings settings() {
        return settings;
    }

    /** Returns true if the link is connected and has no outage. */
    public boolean isUp() {
        return up;
    }

    /** Returns true if a fault has ended the link's thread. Only a restart of the node mends that. */
    public boolean isBroken() {
        return broken;
    }

    public LinkDriver driver() {
        return driver;
    }

    /** Ends the connection. The telegrams that the link holds return to their gateways. */
    public CompletionStage<Done> close() {
        closing = true;
        start();
        thread.interrupt();
        return ended;
    }
}
