package dataswitch.actors;

import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.subscriber.Outbox;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.protocol.DropReason;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The channels of all of a node's gateways: on sockets, on links and to clients. Its methods block. */
record GatewayChannels(
        GatewaySockets sockets,
        SharedLinks sharedLinks,
        ClientServer clientServer,
        GatewayActors gateways,
        QueueRegistry queueRegistry,
        Ledger ledger) {
    private static final Duration CLOSE_TIME = Duration.ofSeconds(2);

    Stream<ChannelStreams> channels() {
        return Stream.of(sockets.channels(), sharedLinks.channels(), clientServer.channels())
                .flatMap(Function.identity());
    }

    /**
     * Ends the arrivals of all other gateways, lets them deliver for the drain time, and closes them and the other
     * links.
     */
    void retireAllBut(
            Map<Integer, GatewaySettings> kept,
            List<LinkSettings> keptLinks,
            Duration drainTime,
            Runnable afterArrivals) {
        List<ChannelStreams> channels = new ArrayList<>(sockets.removeUnwanted(kept.values()));
        channels.addAll(sharedLinks.removeUnwanted(kept.values()));
        channels.addAll(clientServer.removeUnwanted(kept.values()));
        Set<Outbox> outboxes =
                channels.stream().map(ChannelStreams::outbox).collect(Collectors.toCollection(HashSet::new));
        channels().map(ChannelStreams::outbox).forEach(outboxes::remove);
        List<Integer> removedIds = gateways.gatewayIds().stream()
                .filter(gatewayId -> !kept.containsKey(gatewayId))
                .toList();
        BooleanSupplier emptied = () -> removedIds.stream()
                .allMatch(gatewayId -> ledger.depth(gatewayId).inMemory() == 0);

        Deadline deadline = Deadline.after(drainTime);

        // Listen for only half of the drain time, so that a telegram that arrives slowly can still be delivered.
        Duration listenTime = drainTime.dividedBy(2);

        Deadline arrivalsEnd = Deadline.after(listenTime.plus(CLOSE_TIME));
        channels.stream()
                .map(streams -> streams.endArrivals(listenTime))
                .toList()
                .forEach(arrivalsEnd::await);
        afterArrivals.run();
        deadline.await(emptied);
        outboxes.forEach(Outbox::finish);
        deadline.await(() -> outboxes.stream().allMatch(Outbox::isEmpty));
        channels.stream().map(ChannelStreams::endDepartures).toList().forEach(deadline::await);

        Deadline closing = Deadline.after(CLOSE_TIME);
        removedIds.forEach(gateways::stopHandler);
        removedIds.forEach(queueRegistry::dropWaiting);
        outboxes.forEach(outbox -> outbox.dropAll(DropReason.SHUTDOWN));
        sharedLinks.closeAllBut(keptLinks).forEach(closing::await);
        channels.forEach(streams -> closing.await(streams.channel().close()));
        closing.await(emptied);
        removedIds.forEach(gateways::remove);
        clientServer.forgetRemoved();
    }
}
