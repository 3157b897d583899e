package dataswitch.node.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import dataswitch.actors.events.Place;
import dataswitch.actors.usage.Account;
import dataswitch.actors.usage.Amounts;
import dataswitch.actors.usage.Usage;
import dataswitch.actors.usage.UsageKey;
import dataswitch.actors.usage.UsageQuery;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Principal;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Words;
import java.io.IOException;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One page of one month's usage, added up over the whole cluster. It blocks. */
public final class UsageReport {
    private static final int ROWS_PER_ROUND = 5000;

    /** {@code application} and {@code subscriber} are empty for all. Only rows by subscriber have pages. */
    public record Request(
            Principal viewer,
            String application,
            String subscriber,
            YearMonth month,
            UsageView.By by,
            @Nullable UsageKey after,
            int limit) {}

    private final ClusterAdminService cluster;
    private final Request request;
    private final ZoneId zone;
    private final RecordSources sources;
    private final Set<UsageView.Crash> crashes = new LinkedHashSet<>();

    public UsageReport(ClusterAdminService cluster, Request request) {
        this.cluster = cluster;
        this.request = request;
        this.zone = cluster.settings().usage().zone();
        this.sources = new RecordSources(cluster, false, startMs(request.month), startMs(request.month.plusMonths(1)));
    }

    private long startMs(YearMonth month) {
        return month.atDay(1).atStartOfDay(zone).toInstant().toEpochMilli();
    }

    public UsageView run() {
        boolean isPaged = request.by == UsageView.By.SUBSCRIBER;
        UsageQuery query = isPaged
                ? UsageQuery.ofSubscribers(request.month, request.application, ROWS_PER_ROUND)
                        .of(request.subscriber)
                : UsageQuery.ofDays(request.month, request.application, ROWS_PER_ROUND);
        if (request.after != null) query = query.from(request.after);
        Map<UsageKey, Amounts> rows = new TreeMap<>(UsageKey.IN_ORDER);
        List<UsageQuery.Row> round;
        do {
            round = read(query);
            round.forEach(row -> rows.merge(shownKey(row.key()), row.amounts(), Amounts::plus));
            if (!round.isEmpty()) query = query.from(round.get(round.size() - 1).key());
        } while (round.size() == ROWS_PER_ROUND && !(isPaged && rows.size() > request.limit));
        List<Map.Entry<UsageKey, Amounts>> shown = rows.entrySet().stream()
                .limit(isPaged ? request.limit : Long.MAX_VALUE)
                .toList();
        markUnsaved();
        return new UsageView(
                request.month.toString(),
                zone.getId().equals("Z") ? "UTC" : zone.getId(),
                shown.stream()
                        .map(row -> view(row.getKey(), row.getValue()))
                        .filter(row -> row.telegrams() + row.parts() + row.dropped() > 0)
                        .toList(),
                shown.size() < rows.size()
                        ? cursorOf(shown.get(shown.size() - 1).getKey())
                        : null,
                quotas(),
                sources.missingNodes(),
                List.copyOf(crashes));
    }

    private List<UsageQuery.Row> read(UsageQuery query) {
        Replies<Usage.Rows> replies = sources.ask(new RecordsRequest.ReadUsage(query));
        replies.all().stream()
                .filter(reply ->
                        reply.answer().filter(answer -> !answer.whole()).isPresent())
                .forEach(reply -> sources.markMissing(reply.node()));
        replies.answers()
                .flatMap(answer -> answer.lastSaves().stream())
                .filter(save ->
                        save.atMs() >= startMs(request.month) && save.atMs() < startMs(request.month.plusMonths(1)))
                .filter(save -> !sources.mayBeAlive(save.node(), save.run()))
                .forEach(save ->
                        crashes.add(new UsageView.Crash(save.node(), Json.time(Instant.ofEpochMilli(save.atMs())))));
        return query.sum(replies.answers().flatMap(answer -> answer.rows().stream()));
    }

    /** What a node could not save may be missing in the rows, and is lost if the node stops. */
    private void markUnsaved() {
        sources.flushed().all().stream()
                .filter(reply ->
                        !reply.answer().map(RecordsRequest.Flushed::written).orElse(false))
                .forEach(reply -> sources.markMissing(reply.node()));
    }

    private UsageKey shownKey(UsageKey key) {
        return request.by == UsageView.By.GATEWAY ? new UsageKey("", key.account(), "") : key;
    }

    private UsageView.Row view(UsageKey key, Amounts amounts) {
        Account account = key.account();
        return new UsageView.Row(
                request.by == UsageView.By.DAY ? key.period() : null,
                account.application().isEmpty() ? null : account.application(),
                account.gatewayId() == Place.NO_GATEWAY ? null : account.gatewayId(),
                Words.of(account.direction()),
                Words.of(account.kind()),
                key.subscriber().isEmpty() ? null : key.subscriber(),
                nameOf(key),
                amounts.telegrams(),
                amounts.parts(),
                amounts.bytes(),
                amounts.dropped());
    }

    private @Nullable String nameOf(UsageKey key) {
        GatewaySettings gateway =
                cluster.settings().gateways().get(key.account().gatewayId());
        Subscriber subscriber = gateway == null || key.subscriber().isEmpty()
                ? null
                : gateway.service().restored(Bytes.utf8(key.subscriber()));
        return subscriber == null
                ? null
                : EndpointView.of(
                                new Address(subscriber, key.account().gatewayId()), cluster.settings(), request.viewer)
                        .name();
    }

    private List<UsageView.Quota> quotas() {
        if (!request.month.equals(YearMonth.from(cluster.clock().instant().atZone(zone)))) return List.of();
        return cluster.operations().usage().quotas().uses().stream()
                .filter(use -> request.application.isEmpty()
                        || request.application.equals(use.quota().application()))
                .map(UsageView.Quota::of)
                .toList();
    }

    private static String cursorOf(UsageKey key) {
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(Json.write(key).getBytes(UTF_8));
    }

    /** Empty unless the cursor is from a page of this month. */
    public static Optional<UsageKey> placeOf(String cursor, YearMonth month) {
        try {
            return Optional.ofNullable(Json.MAPPER
                            .readerFor(UsageKey.class)
                            .with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
                            .<UsageKey>readValue(Base64.getUrlDecoder().decode(cursor)))
                    .filter(key -> key.period().equals(month.toString())
                            && (key.subscriber() + key.account().application()).indexOf('\0') < 0);
        } catch (IOException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
