package dataswitch.node.journal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.journal.Journal;
import dataswitch.actors.store.NodeFiles;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.WallClock;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.TetraAddress;
import dataswitch.streams.Arrival;
import dataswitch.streams.Carriage;
import dataswitch.streams.link.DeliveryReport;
import dataswitch.streams.link.DeliveryStage;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Assertions;

/**
 * Fills a journal with the last 23 hours of a made-up network, far faster than a node could switch them. Nine of ten
 * telegrams come from one of 100,000 radios and go to a control room. The tenth is a text to a radio, with three
 * reports.
 */
public final class JournalFiller {
    static final int RADIOS = 100_000;
    public static final String GATEWAYS = """
            links.radio { type = sdr, connect = "127.0.0.1:9", issi = 1, pass-number = 1 }
            applications.fleet.gateways {
              130 { service = sds, link = radio, subscribers = "*" }
              6400 { service = udp, listen = "127.0.0.1:%s", subscribers = "*" }
            }
            """;

    private static final Duration SPAN = Duration.ofHours(23);
    private static final int ENTRIES_PER_WRITE = 100_000;
    private static final Address CONTROL_ROOM = new Address(IpAddress.v4(0x7F00_0002), 6400);
    private static final Bytes BODY = Bytes.utf8("x".repeat(40));
    private static final Carriage INCOMING = new Carriage("radio", 1);
    private static final Carriage OUTGOING = new Carriage("radio", 1, Duration.ofMinutes(1));

    private final SwitchSettings settings;
    private final SplittableRandom random = new SplittableRandom(1);
    private long nowNs = MILLISECONDS.toNanos(Instant.now().minus(SPAN).toEpochMilli());

    public JournalFiller(SwitchSettings settings) {
        this.settings = settings;
    }

    /** Returns the ids of ten telegrams, spread over the whole time. */
    public List<TelegramId> fill(int entries) throws IOException {
        KnownGateways gateways = new KnownGateways();
        gateways.addAll(settings.gateways().values(), 0);
        List<TelegramId> samples = new ArrayList<>();
        try (NodeFiles files = new NodeFiles(settings.node())) {
            WallClock clock = new WallClock(() -> nowNs, () -> Instant.EPOCH.plusNanos(nowNs));
            Journal journal =
                    new Journal(settings.node(), 1, files, gateways, clock, new PrometheusRegistry(), Assertions::fail);
            journal.configure(settings.journal());
            long stepNs = SPAN.toNanos() / entries;
            for (int i = 0; i < entries; i++) {
                nowNs += stepNs;
                TelegramId id = add(journal.listener(), i % 10 == 0);
                if (i % (entries / 10) == 77) samples.add(id);
                if (i % ENTRIES_PER_WRITE == 0) journal.flush().join();
            }
            journal.close().toCompletableFuture().join();
        }
        return samples;
    }

    private TelegramId add(TelegramListener journal, boolean toRadio) {
        TelegramId id = new TelegramId(nowNs, toRadio ? 2L << 32 : 4L << 32);
        Address radio = new Address(TetraAddress.of(100_000 + random.nextInt(RADIOS)), 130);
        Address from = toRadio ? CONTROL_ROOM : radio;
        Address to = toRadio ? radio : CONTROL_ROOM;
        GatewaySettings gateway = settings.gateways().get(from.port());
        Telegram telegram =
                new Telegram(id, 0, from, to, to.port(), Bytes.EMPTY, BODY, Precedence.ORDINARY, nowNs, nowNs, null);
        journal.onRouted(
                id,
                gateway,
                new Arrival.Received(
                        gateway.service(),
                        from.subscriber(),
                        0,
                        BODY,
                        nowNs,
                        null,
                        toRadio ? null : INCOMING,
                        Arrival.Options.NONE),
                List.of(telegram));
        journal.onDelivered(telegram, random.nextInt(10_000_000));
        if (!toRadio) return id;
        journal.onPartSent(telegram, OUTGOING);
        for (DeliveryStage stage : List.of(DeliveryStage.TAKEN, DeliveryStage.TRANSMITTED, DeliveryStage.RECEIVED)) {
            journal.onReported(
                    130, "radio", new DeliveryReport(telegram.copyId(), from, radio.subscriber(), stage, "128", "00"));
        }
        return id;
    }
}
