package dataswitch.node.emergency;

import dataswitch.actors.NodeOperations;
import dataswitch.config.Principal;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Address;
import dataswitch.protocol.Words;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An emergency as the API shows it.
 *
 * @param blocked whether an operator has blocked the radio
 * @param mayAct whether the caller may acknowledge and close the emergencies of this application
 */
public record EmergencyView(
        String id,
        String application,
        EndpointView radio,
        String state,
        String source,
        String detail,
        String raised,
        String lastReport,
        long reports,
        String telegramId,
        @Nullable PositionView position,
        @Nullable StepView acknowledged,
        @Nullable StepView closed,
        boolean blocked,
        boolean mayAct) {
    /** {@code at} is a latitude and a longitude. {@code time} is that of the fix. */
    public record PositionView(
            List<Double> at, String time, @Nullable Double radiusM) {}

    /** Who has acknowledged or closed the emergency. */
    public record StepView(String by, String time, String note) {}

    /** One page. The two counts are of all that the caller may see, whatever the filters. */
    public record Listing(
            String time,
            List<EmergencyView> emergencies,
            long open,
            long acknowledged,
            @Nullable String next,
            List<String> silentNodes,
            List<String> warnings) {}

    public static EmergencyView of(Emergency emergency, Principal user, NodeOperations operations) {
        Emergency.Report first = emergency.first();
        Address sender = first.address();
        // Several units may report through one server. The server's name must not be shown for them.
        EndpointView radio = sender != null && sender.subscriber().toString().equals(emergency.radio())
                ? EndpointView.of(sender, operations.settings(), user)
                : new EndpointView(emergency.radio(), first.gateway(), null);
        boolean isOwn = user.sees(emergency.application());
        return new EmergencyView(
                emergency.id(),
                emergency.application(),
                radio,
                Words.of(emergency.state()),
                Words.of(first.source()),
                first.detail(),
                time(first.timeMs()),
                time(emergency.last().timeMs()),
                emergency.reports(),
                first.telegramId(),
                viewOf(emergency.position()),
                viewOf(emergency.acknowledged(), isOwn),
                viewOf(emergency.closed(), isOwn),
                isOwn && sender != null && operations.blocked().contains(sender),
                isOwn && user.role() != Principal.Role.VIEWER);
    }

    private static @Nullable PositionView viewOf(Emergency.@Nullable LastFix fix) {
        if (fix == null) return null;
        List<Double> at = Stream.of(fix.latitude(), fix.longitude())
                .map(degrees -> Math.rint(degrees * 1e6) / 1e6)
                .toList();
        return new PositionView(at, time(fix.timeMs()), fix.radiusM());
    }

    /** An application shares its radios, but not what its operators write. */
    private static @Nullable StepView viewOf(Emergency.@Nullable Step step, boolean withNote) {
        return step == null ? null : new StepView(step.by(), time(step.timeMs()), withNote ? step.note() : "");
    }

    private static String time(long epochMs) {
        return Json.time(Instant.ofEpochMilli(epochMs));
    }
}
