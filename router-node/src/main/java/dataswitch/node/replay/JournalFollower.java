package dataswitch.node.replay;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;

import dataswitch.actors.telegram.TelegramIds;
import dataswitch.actors.trace.TraceListener;
import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.load.Outcomes;
import dataswitch.loadtest.replay.OutcomeTally;
import dataswitch.loadtest.replay.PlayedTelegrams;
import dataswitch.loadtest.replay.Target;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.JournalView;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.StatusView;
import dataswitch.node.admin.StepView;
import dataswitch.node.client.ApiClient;
import dataswitch.protocol.Service;
import dataswitch.protocol.TelegramId;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** Finds out from a switch's journal and ledger what became of a replay's telegrams. It only reads. */
public final class JournalFollower {
    private static final long PAUSE_MS = 250;
    private static final String PAGE = "5000";

    /** If copies keep trickling out, the wait ends after this many times the patience. */
    private static final int LONGEST_WAIT = 20;

    private final ApiClient client;
    private final StatusView before;
    private final long beforeNs;
    private final Map<Integer, Service> services = new HashMap<>();
    private final Set<Integer> targetGateways = new HashSet<>();

    /** Make it before the first telegram is played. */
    public JournalFollower(ApiClient client, List<Target> targets) throws IOException {
        this.client = client;
        this.before = status(client);
        this.beforeNs = System.nanoTime();
        before.gateways().forEach(gateway -> services.put(gateway.port(), serviceOf(gateway)));
        for (Target target : targets) {
            List<StatusView.GatewayView> ofService = before.gateways().stream()
                    .filter(gateway ->
                            serviceOf(gateway) == target.testEndpoint().service())
                    .toList();
            List<StatusView.GatewayView> listening = ofService.stream()
                    .filter(gateway -> listensFor(gateway, target))
                    .toList();
            // A link chooses the gateway, and behind a load balancer no port matches.
            (listening.isEmpty() ? ofService : listening).forEach(gateway -> targetGateways.add(gateway.port()));
        }
    }

    static StatusView status(ApiClient client) throws IOException {
        return Json.MAPPER.treeToValue(client.get("status", Filter.ALL), StatusView.class);
    }

    private static Service serviceOf(StatusView.GatewayView gateway) {
        return Service.valueOf(gateway.service().toUpperCase(Locale.ROOT));
    }

    private static boolean listensFor(StatusView.GatewayView gateway, Target target) {
        return target.testEndpoint() instanceof TestEndpoint.Ip ip
                && gateway.via().stream()
                        .anyMatch(listener ->
                                listener.endsWith(":" + ip.endpoint().port()));
    }

    /** The service of each gateway, which says what kind of address a header holds. */
    public Map<Integer, Service> services() {
        return Collections.unmodifiableMap(services);
    }

    /** Returns when every telegram has ended, or when none has for {@code patience}. */
    public OutcomeTally follow(PlayedTelegrams played, long firstPlayedNs, Duration patience, BooleanSupplier isStopped)
            throws InterruptedException {
        Instant started = Instant.parse(before.time()).plusNanos(firstPlayedNs - beforeNs);
        long startNs = System.nanoTime();
        long progressNs = startNs;
        long fewestOpen = Long.MAX_VALUE;
        while (true) {
            long readNs = System.nanoTime();
            OutcomeTally tally = new OutcomeTally(played, started);
            try {
                read(tally);
            } catch (IOException e) {
                tally.addDoubt("The switch could not be asked. " + e.getMessage());
                services.values().forEach(service -> tally.setReceived(service, Long.MAX_VALUE));
                return tally;
            }
            if (tally.open() < fewestOpen) {
                fewestOpen = tally.open();
                progressNs = readNs;
            }
            if (tally.open() == 0
                    || isStopped.getAsBoolean()
                    || readNs - progressNs >= patience.toNanos()
                    || readNs - startNs >= LONGEST_WAIT * patience.toNanos()) {
                return tally;
            }
            MILLISECONDS.sleep(PAUSE_MS);
        }
    }

    /** The ledger is read first: whatever it has counted, the journal has been told. */
    private void read(OutcomeTally tally) throws IOException {
        StatusView now = status(client);
        Map<String, Long> unexplained = new TreeMap<>();
        now.drops().forEach(drop -> unexplained.put(drop.reason(), drop.count()));
        before.drops().forEach(drop -> unexplained.merge(drop.reason(), -drop.count(), Long::sum));
        Map<String, Service> links = new HashMap<>();
        now.links()
                .forEach(link -> link.gateways().stream()
                        .filter(services::containsKey)
                        .forEach(gateway -> links.put(link.name(), requireNonNull(services.get(gateway)))));
        try {
            for (String cursor = ""; cursor != null; ) {
                JournalView page = Json.MAPPER.treeToValue(
                        client.get(
                                "journal",
                                Map.of("since", before.time(), "limit", PAGE, "bodies", "off", "cursor", cursor)),
                        JournalView.class);
                page.warnings().forEach(tally::addDoubt);
                for (JournalView.Entry entry : page.entries()) {
                    if (entry.reason() != null) unexplained.merge(entry.reason(), -1L, Long::sum);
                    copyOf(entry, links).ifPresent(tally::add);
                }
                cursor = page.next();
            }
        } catch (ApiClient.Refused e) {
            tally.addDoubt("The journal cannot be read. " + e.getMessage());
        }
        Map<Service, Long> received = receivedAtTargets(now);
        receivedAtTargets(before).forEach((service, count) -> received.merge(service, -count, Long::sum));
        received.forEach(tally::setReceived);
        unexplained.values().removeIf(count -> count <= 0);
        if (!unexplained.isEmpty()) {
            tally.addDoubt(unexplained.entrySet().stream()
                    .map(drop -> drop.getValue() + " " + drop.getKey())
                    .collect(joining(
                            ", ",
                            "The ledger has drops that the journal does not show, which may be of other traffic: ",
                            ".")));
        }
    }

    private Map<Service, Long> receivedAtTargets(StatusView status) {
        Map<Service, Long> received = new EnumMap<>(Service.class);
        for (StatusView.GatewayView gateway : status.gateways()) {
            if (targetGateways.contains(gateway.port())) {
                received.merge(serviceOf(gateway), gateway.ledger().received(), Long::sum);
            }
        }
        return received;
    }

    /** Empty for the switch's own telegrams. An operator's test gets a sender that no replay has. */
    private Optional<OutcomeTally.Copy> copyOf(JournalView.Entry entry, Map<String, Service> links) {
        EndpointView source = entry.source();
        if (source == null
                || TelegramId.parse(entry.id()).filter(TelegramIds::isOwn).isPresent()) return Optional.empty();
        Service service = source.gateway() != null ? services.get(source.gateway()) : links.get(entry.link());
        if (service == null) return Optional.empty();
        boolean isTest = entry.steps().stream().anyMatch(step -> step.detail().startsWith(TraceListener.TEST_DETAIL));
        StepView.Drop drop = entry.drop();
        return Optional.of(new OutcomeTally.Copy(
                entry.id(),
                service,
                isTest ? TraceListener.TEST_DETAIL : source.subscriber(),
                source.gateway() == null || targetGateways.contains(source.gateway()),
                entry.state(),
                drop == null ? null : new Outcomes.Drop(drop.reason(), 1, drop.cause(), drop.cure()),
                Instant.parse(entry.time()),
                entry.steps().stream()
                        .filter(step ->
                                step.step().equals("sent") || step.step().equals("located"))
                        .map(step -> Instant.parse(step.time()))
                        .findFirst()
                        .orElse(null)));
    }
}
