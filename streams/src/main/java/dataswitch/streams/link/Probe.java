package dataswitch.streams.link;

import dataswitch.config.SerialSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Texts;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.connection.Connections;
import dataswitch.streams.connection.Dialogue;
import dataswitch.streams.connection.SerialDevice;
import dataswitch.streams.connection.TimedConnection;
import dataswitch.streams.connection.WakeSignal;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One first contact with a peer. A transport opens its connections and tells what it finds through this. It sends no
 * message but {@link #message}, takes none away from the peer, and changes nothing that the peer keeps.
 */
public final class Probe {
    /** A text that the user has asked for. {@code to} is as typed. */
    public record Message(String to, String text) {}

    private final LinkDriver.Context context;
    private final Optional<Message> message;
    private final Consumer<String> findings;
    private final Dialogue dialogue;
    private final Map<String, String> proposals = new LinkedHashMap<>();
    private boolean hasFailed;

    /** {@code findings} gets one line at a time, since the peer may stop answering at any step. */
    public Probe(String name, Optional<Message> message, Consumer<String> findings, LongSupplier clockNs) {
        this.message = message;
        this.findings = line -> findings.accept(Texts.printable(Bytes.utf8(line)));
        this.dialogue = new Dialogue(clockNs);
        this.context = new LinkDriver.Context(
                name,
                new Observer(),
                new WakeSignal(),
                new ReadBudget(() -> 16 << 20),
                clockNs,
                new RateLimitedLog(Probe.class, clockNs));
    }

    /** Lets a probe use the code of its link. */
    public LinkDriver.Context context() {
        return context;
    }

    public TimedConnection open(SerialSettings port) throws IOException {
        return SerialDevice.open(
                        context.name(),
                        port,
                        context.wakeSignal(),
                        context.observer().failures())
                .recordIn(dialogue);
    }

    public TimedConnection open(RemoteServerSettings server, Duration timeout) throws IOException {
        return Connections.open(
                        context.name(),
                        server,
                        timeout,
                        context.wakeSignal(),
                        context.observer().failures())
                .recordIn(dialogue);
    }

    public Optional<Message> message() {
        return message;
    }

    /** Tell it every secret, in the form in which it is sent. */
    public Dialogue dialogue() {
        return dialogue;
    }

    /** A fact, such as the model or the signal's strength. */
    public void tell(String subject, String fact) {
        findings.accept("%-9s %s: %s".formatted("", subject, fact));
    }

    public void supports(String feature) {
        findings.accept("%-9s %s".formatted("supports", feature));
    }

    /** For a feature without which the link still works. */
    public void refuses(String feature, String consequence) {
        findings.accept("%-9s %s: %s".formatted("refuses", feature, consequence));
    }

    /** For what keeps the link, or the message, from working. The probe goes on, and ends as failed. */
    public void fail(String cause) {
        hasFailed = true;
        findings.accept("%-9s %s".formatted("FAILED", cause));
    }

    public boolean hasFailed() {
        return hasFailed;
    }

    /** A setting that suits this peer. {@code value} is written as in the configuration. */
    public void propose(String key, String value) {
        proposals.put(key, value);
    }

    public Map<String, String> proposals() {
        return Collections.unmodifiableMap(proposals);
    }

    private final class Observer implements LinkObserver {
        @Override
        public void count(Event event) {}

        @Override
        public FailureListener failures() {
            return cause -> context.log().bug("the probe has failed", cause);
        }

        @Override
        public void dropped(DropReason reason, @Nullable Subscriber sender) {
            tell("a message came that cannot be read", reason.toString());
        }

        @Override
        public void dropped(int gateway, DropReason reason, Subscriber sender) {
            dropped(reason, sender);
        }

        @Override
        public void acknowledged(int gateway, TetraAddress radio) {}

        @Override
        public void reached(int gateway, DeliveryReport report) {}

        @Override
        public void crossedUplink(@Nullable TetraAddress radio, SdsMessage message) {}

        @Override
        public boolean servedBy(TetraAddress radio, Optional<String> cell) {
            return true;
        }
    }
}
