package dataswitch.node.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Principal;
import dataswitch.node.admin.BlockEntry;
import dataswitch.node.admin.BlockView;
import dataswitch.node.admin.Blocks;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.ClusterOrders;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.OrderRefused;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.jspecify.annotations.Nullable;

/** The routes that block and unblock subscribers, and list the blocks. */
record BlockRoutes(ClusterAdminService clusterAdmin) {
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");
    private static final int LAST_YEAR = 9999;

    private record Body(
            @Nullable String service,
            @Nullable String subscriber,
            @Nullable String reason,
            @Nullable String until) {}

    List<Operation> operations() {
        return List.of(
                Operation.get("/blocks", this::list),
                Operation.operator("POST", "/blocks", this::block),
                Operation.operator("DELETE", "/blocks/{service}/{subscriber}", this::unblock));
    }

    private HttpResponse list(ApiRequest request) {
        request.allowOnly();
        return HttpResponses.json(new BlockView.Listing(views(visibleTo(request.principal()))));
    }

    /** An application sees its own blocks, and those of the admins that apply to its subscribers. */
    private List<BlockEntry> visibleTo(Principal user) {
        return clusterAdmin.orders().blocks().stream()
                .filter(block -> block.application() == null
                        ? user.seesAll() || serves(user, block.subscriber())
                        : user.sees(block.application()))
                .sorted(Comparator.comparingLong(BlockEntry::atMs).reversed())
                .toList();
    }

    private Stream<GatewaySettings> gatewaysOf(Principal user) {
        return clusterAdmin.settings().gateways().values().stream().filter(user::sees);
    }

    private boolean serves(Principal user, @Nullable Subscriber subscriber) {
        return subscriber != null
                && gatewaysOf(user)
                        .anyMatch(gateway -> gateway.service().has(subscriber)
                                && gateway.subscribers().contains(subscriber));
    }

    private BlockView.Blocked block(ApiRequest request) {
        Body body = read(request.body());
        Principal user = request.principal();
        Service service = serviceOf(requireNonNullElse(body.service, ""));
        Subscriber subscriber = subscriberOf(
                user, service, requireNonNullElse(body.subscriber, "").strip());
        if (!user.seesAll() && !serves(user, subscriber)) {
            throw new ApiError(
                    StatusCodes.FORBIDDEN, "no gateway of application " + user.application() + " has that subscriber");
        }
        ClusterOrders.Placed placed;
        try {
            placed = clusterAdmin
                    .orders()
                    .block(BlockEntry.of(service, subscriber, user, reasonOf(body), untilMsOf(body)));
        } catch (OrderRefused refused) {
            throw new ApiError(StatusCodes.CONFLICT, String.valueOf(refused.getMessage()));
        }
        BlockView block = BlockView.of(placed.block());
        ClusterOrders.Reach reach = placed.reach();
        request.audit(clusterAdmin.audit(), "block " + describe(block), reach.outcome(), reach.silent());
        return new BlockView.Blocked(block, reach.silent(), reach.unsaved());
    }

    private BlockView.Unblocked unblock(ApiRequest request) {
        Principal user = request.principal();
        List<BlockEntry> found = find(user, serviceOf(request.variable("service")), request.variable("subscriber"));
        if (found.isEmpty()) throw ApiError.notFound("that subscriber is not blocked");
        List<BlockEntry> lifted = found.stream()
                .filter(block -> user.seesAll() || block.application() != null)
                .toList();
        if (lifted.isEmpty()) throw new ApiError(StatusCodes.FORBIDDEN, "only an admin can lift an admin's block");
        ClusterOrders.Reach reach = clusterAdmin.orders().lift(lifted, user.name());
        for (BlockView block : views(lifted)) {
            request.audit(clusterAdmin.audit(), "unblock " + describe(block), reach.outcome(), reach.silent());
        }
        List<BlockEntry> remaining =
                found.stream().filter(block -> !lifted.contains(block)).toList();
        return new BlockView.Unblocked(views(lifted), views(remaining), reach.silent(), reach.unsaved());
    }

    /** The spelling in the list always finds its block, even if the gateways would now read it differently. */
    private List<BlockEntry> find(Principal user, Service service, String text) {
        List<BlockEntry> visible = visibleTo(user);
        List<BlockEntry> asListed = visible.stream()
                .filter(block -> block.subscriberText().equals(text))
                .filter(block -> Stream.ofNullable(block.subscriber()).anyMatch(service::has))
                .toList();
        if (!asListed.isEmpty()) return asListed;
        Subscriber subscriber = subscriberOf(user, service, text);
        return visible.stream()
                .filter(block -> subscriber.equals(block.subscriber()))
                .toList();
    }

    /** Reads the address as the gateways do, since a national telephone number needs their country code. */
    private Subscriber subscriberOf(Principal user, Service service, String text) {
        List<Subscriber> readings = gatewaysOf(user)
                .filter(gateway -> gateway.service() == service)
                .flatMap(gateway -> Stream.ofNullable(gateway.transport().subscriber(Bytes.utf8(text))))
                .distinct()
                .toList();
        if (readings.size() > 1) {
            throw ApiError.badRequest(
                    "the gateways read that number differently; write it with + and its country code");
        }
        Subscriber subscriber = readings.isEmpty() ? service.subscriber(Bytes.utf8(text)) : readings.get(0);
        if (subscriber == null) throw ApiError.badRequest("subscriber must be one address on " + service);
        return subscriber;
    }

    private static Service serviceOf(String word) {
        return Stream.of(Service.values())
                .filter(service -> service.toString().equalsIgnoreCase(word))
                .findAny()
                .orElseThrow(() -> ApiError.badRequest("service must be one of " + List.of(Service.values())));
    }

    private static String reasonOf(Body body) {
        String reason = requireNonNullElse(body.reason, "").strip();
        if (reason.isEmpty()
                || Bytes.utf8(reason).size() > Blocks.MAX_REASON_BYTES
                || INVISIBLE.matcher(reason).find()) {
            throw ApiError.badRequest("give a reason: one line of at most " + Blocks.MAX_REASON_BYTES + " bytes");
        }
        return reason;
    }

    private long untilMsOf(Body body) {
        if (body.until == null) return 0;
        OffsetDateTime until;
        try {
            until = OffsetDateTime.parse(body.until);
        } catch (DateTimeException e) {
            throw ApiError.badRequest("until must be a time with an offset, such as 2026-12-24T14:00:00Z");
        }
        if (!until.toInstant().isAfter(clusterAdmin.clock().instant())) {
            throw ApiError.badRequest("until is in the past");
        }
        if (until.getYear() >= LAST_YEAR) throw ApiError.badRequest("for a block without an end, leave until out");
        return until.toInstant().toEpochMilli();
    }

    private static Body read(Bytes body) {
        ApiError unreadable = ApiError.badRequest(
                "the body must be JSON like {\"service\": \"sds\", \"subscriber\": \"7034\", \"reason\": \"stolen\"}");
        try {
            return Optional.ofNullable(Json.MAPPER
                            .readerFor(Body.class)
                            .with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                            .<Body>readValue(body.toArray()))
                    .orElseThrow(() -> unreadable);
        } catch (UnrecognizedPropertyException e) {
            throw ApiError.badRequest("there is no field " + e.getPropertyName()
                    + "; the fields are service, subscriber, reason and until");
        } catch (IOException e) {
            throw unreadable;
        }
    }

    private static String describe(BlockView block) {
        return block.service() + " " + block.subscriber()
                + (block.application() == null ? "" : " at " + block.application())
                + (block.until() == null ? "" : " until " + block.until()) + ": " + block.reason();
    }

    private static List<BlockView> views(List<BlockEntry> blocks) {
        return blocks.stream().map(BlockView::of).toList();
    }
}
