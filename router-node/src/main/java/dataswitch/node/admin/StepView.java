package dataswitch.node.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.telegram.JourneyNumber;
import dataswitch.actors.trace.TraceEvent;
import dataswitch.actors.trace.TraceStep;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import dataswitch.protocol.Words;
import dataswitch.streams.CopyId;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One step as the API shows it. What does not apply, or may not be shown, is null.
 *
 * @param id null for a network's report that matches no telegram, and in a step from a node of release 0.1.0
 * @param copy the copy's number; null for the arrival, which belongs to all copies
 * @param journey a shorter form of the id, which release 0.1.0 knows too
 * @param continues in the step {@code stored}: the journey of the later steps, which only release 0.1.0 changes
 *     there
 * @param earlier in the list of drops: how many similar drops came before and are not kept
 */
public record StepView(
        String time,
        String node,
        @Nullable String id,
        @Nullable Integer copy,
        @Nullable String journey,
        @Nullable String continues,
        String step,
        String gateway,
        @Nullable EndpointView source,
        @Nullable EndpointView destination,
        String detail,
        @Nullable String stage,
        @Nullable Drop drop,
        @Nullable Integer size,
        @Nullable Body body,
        long earlier) {
    public static final Comparator<StepView> OLDEST_FIRST = Comparator.comparing(StepView::time);

    /** Why a telegram was dropped, and what to do about it. */
    public record Drop(String reason, String cause, String cure) {}

    /** The start of the content. The text has escapes for what cannot be printed. */
    public record Body(String text, String hex) {
        static Body of(Bytes start, int size) {
            // The cut may have gone through a character.
            Bytes whole = IntStream.rangeClosed(0, start.size() < size ? 3 : 0)
                    .mapToObj(cut -> start.slice(0, start.size() - cut))
                    .filter(bytes -> Texts.decode(bytes, UTF_8) != null)
                    .findFirst()
                    .orElse(start);
            return new Body(Texts.printable(whole), start.toHex());
        }
    }

    static StepView of(TraceStep step, long earlier, String node, TraceFilter traceFilter) {
        TelegramDetails telegram = step.telegram();
        CopyId copyId = telegram.copyId();
        String journey = copyId == null ? null : HexFormat.of().toHexDigits(JourneyNumber.of(copyId.telegram()));
        TraceEvent event = step.event();
        Bytes content = telegram.content();
        Function<Address, EndpointView> endpoint =
                address -> EndpointView.of(address, traceFilter.settings(), traceFilter.principal());
        return new StepView(
                Json.time(step.time()),
                node,
                copyId == null ? null : copyId.telegram().toString(),
                copyId == null || event instanceof TraceEvent.Arrived ? null : copyId.number(),
                journey,
                event instanceof TraceEvent.Stored ? journey : null,
                event instanceof TraceEvent.Plain plain
                        ? Words.of(plain)
                        : event.getClass().getSimpleName().toLowerCase(Locale.ROOT),
                step.place().label(),
                telegram.source() == null ? null : endpoint.apply(telegram.source()),
                telegram.destination() == null ? EndpointView.namedIn(step) : endpoint.apply(telegram.destination()),
                StepFormatter.detail(event, traceFilter.sees(step.place().gatewayId())),
                event instanceof TraceEvent.Reported reported ? Words.of(reported.stage()) : null,
                event instanceof TraceEvent.Dropped dropped ? StepFormatter.drop(dropped) : null,
                content == null ? null : step.size(),
                content == null || !traceFilter.principal().bodies() ? null : Body.of(content, step.size()),
                earlier);
    }
}
