package dataswitch.actors;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.journal.Journal;
import dataswitch.actors.store.NodeFiles;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.WallClock;
import dataswitch.actors.usage.Usage;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.Carriage;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Assertions;

/**
 * A journal and a count of usage on SQLite, with a clock that the test sets. Gateway 6400 is police's, 100 is city's.
 */
public final class BookkeepingFixture implements AutoCloseable {
    public final AtomicLong nowMs =
            new AtomicLong(Instant.parse("2026-03-31T21:00:00Z").toEpochMilli());
    public final PrometheusRegistry registry = new PrometheusRegistry();
    public final SwitchSettings settings;
    public final Journal journal;
    public final Usage usage;
    private final NodeFiles files;
    private long lastEpochNs;

    public BookkeepingFixture(Path folder, String more) throws Exception {
        settings = SettingsReader.read(
                Files.writeString(folder.resolve("a.conf"), """
                dataswitch {
                  data-dir = "%s"
                  links.centre { type = smpp, connect = "127.0.0.1:9", system-id = a, password = b }
                  applications.police.may-reach = city
                  applications.police.gateways.6400 { service = udp, listen = localhost, subscribers = "*" }
                  applications.city.gateways.100 { service = sms, link = centre, subscribers = "*" }
                  %s
                }""".formatted(folder.resolve("data"), more)));
        WallClock clock =
                new WallClock(() -> MILLISECONDS.toNanos(nowMs.get()), () -> Instant.ofEpochMilli(nowMs.get()));
        KnownGateways gateways = new KnownGateways();
        gateways.addAll(settings.gateways().values(), 0);
        long run = ThreadLocalRandom.current().nextLong();
        files = new NodeFiles(settings.node());
        journal = new Journal(settings.node(), run, files, gateways, clock, registry, Assertions::fail);
        usage = new Usage(settings.node(), run, files, gateways, clock.timeOfDay(), registry, Assertions::fail);
        journal.configure(settings.journal());
        usage.configure(settings.usage()).handle((done, failure) -> done).join();
    }

    /** Lets a telegram of 10 bytes arrive at gateway 6400 for a phone, and returns what was decided. */
    public RoutingDecision route(int phone, Precedence precedence) {
        return route(new Address(new Msisdn(String.valueOf(phone)), 100), precedence);
    }

    public RoutingDecision route(Address to, Precedence precedence) {
        lastEpochNs = Math.max(lastEpochNs + 1, MILLISECONDS.toNanos(nowMs.get()));
        TelegramId id = new TelegramId(lastEpochNs, 2);
        GatewaySettings from = settings.gateways().get(6400);
        Bytes body = Bytes.utf8("0123456789");
        Address source = new Address(IpAddress.v4(0x7F00_0002), 6400);
        Arrival.Received arrival = new Arrival.Received(Service.UDP, source.subscriber(), 1, body, 0);
        List<RoutingDecision> decisions = new ArrayList<>(
                List.of(new Telegram(id, 0, source, to, to.port(), Bytes.EMPTY, body, precedence, 0, 0, null)));
        usage.listener().onArrived(id, from, arrival);
        usage.quotas().admit(from, decisions);
        journal.listener().onRouted(id, from, arrival, decisions);
        return decisions.get(0);
    }

    public Telegram route(int phone) {
        return (Telegram) route(phone, Precedence.ORDINARY);
    }

    public Telegram deliver(Telegram telegram, int parts) {
        for (TelegramListener listener : List.of(journal.listener(), usage.listener())) {
            for (int i = 0; i < parts; i++) listener.onPartSent(telegram, new Carriage("centre", parts));
            listener.onDelivered(telegram, 1000);
        }
        return telegram;
    }

    @Override
    public void close() throws IOException {
        journal.close()
                .thenCombine(usage.close(), (one, other) -> "closed")
                .toCompletableFuture()
                .join();
        files.close();
    }
}
