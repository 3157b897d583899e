package dataswitch.node.admin;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.stream.Collectors.joining;

import dataswitch.actors.events.Place;
import dataswitch.actors.journal.CopyState;
import dataswitch.actors.journal.JournalEntry;
import dataswitch.actors.journal.LoggedStep;
import dataswitch.actors.journal.Step;
import dataswitch.actors.journal.StepKind;
import dataswitch.actors.trace.TraceEvent;
import dataswitch.actors.trace.TraceListener;
import dataswitch.config.Directory;
import dataswitch.config.Principal;
import dataswitch.config.Refusal;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Words;
import dataswitch.streams.link.DeliveryStage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns entries of the journal into what one viewer may see of them. */
record EntryPresenter(
        SwitchSettings settings, Principal viewer, boolean withBodies, IntFunction<String> causeOfWaiting) {
    JournalView.Entry of(JournalEntry entry, CopyState state) {
        Step.Ends ends = entry.ends();
        Step.Route route = ends.route();
        Step first = entry.steps().get(0).step();
        // After a copy has left, a report may still come from the link of an earlier try.
        boolean hasLeft = entry.last(StepKind.SENT).isPresent();
        String link = entry.all()
                .filter(step -> !hasLeft || step.kind() != StepKind.REPORTED)
                .map(step -> step.detail().link())
                .filter(name -> !name.isEmpty())
                .reduce("", (earlier, later) -> later);
        int parts = entry.last(StepKind.PART_SENT)
                .or(() -> entry.last(StepKind.ARRIVED))
                .map(step -> step.detail().count())
                .orElse(1);
        StepView.Drop drop = state == CopyState.DROPPED
                ? entry.last(StepKind.DROPPED).map(EntryPresenter::dropOf).orElse(null)
                : null;
        Bytes body = first.detail().body();
        return new JournalView.Entry(
                entry.copyId().telegram().toString(),
                entry.copyId().number(),
                Json.time(entry.arrived()),
                Words.of(state),
                drop == null ? null : drop.reason(),
                state == CopyState.WAITING ? waitingFor(entry) : null,
                endpoint(ends.source(), route.fromGateway(), route.fromApplication()),
                ends.named().isEmpty()
                        ? endpoint(ends.destination(), route.toGateway(), route.toApplication())
                        : new EndpointView(ends.named(), route.toGateway(), null),
                nullIfEmpty(route.fromApplication()),
                nullIfEmpty(route.toApplication()),
                ends.size(),
                Math.max(1, parts),
                nullIfEmpty(link),
                drop,
                withBodies && !body.isEmpty() ? StepView.Body.of(body, ends.size()) : null,
                stepsOf(entry));
    }

    private String waitingFor(JournalEntry entry) {
        Step.Route route = entry.ends().route();
        String cause =
                viewer.sees(route.toApplication()) ? causeOfWaiting.apply(route.toGateway()) : "its turn has not come";
        String retry = entry.last(StepKind.POSTPONED)
                .map(step -> "the last try ended with " + step.detail().word() + "; ")
                .orElse("");
        return (entry.isStored() ? "on disk; " : "") + retry + cause;
    }

    private List<JournalView.EntryStep> stepsOf(JournalEntry entry) {
        Step.Route route = entry.ends().route();
        List<JournalView.EntryStep> shown = new ArrayList<>();
        String lastLink =
                entry.last(StepKind.PART_SENT).map(step -> step.detail().link()).orElse("");
        boolean showsParts = !isSentOnceAndWhole(entry);
        long holdingRun = 0;
        for (LoggedStep logged : entry.steps()) {
            Step step = logged.step();
            // That a node finds what it has just stored is no news.
            if (step.kind() == StepKind.FOUND_IN_STORE && logged.run() == holdingRun) continue;
            holdingRun = logged.run();
            if (step.kind() == StepKind.PART_SENT && !showsParts) continue;
            shown.add(new JournalView.EntryStep(
                    Json.time(step.time()),
                    logged.node(),
                    Words.of(step.kind()),
                    step.kind() == StepKind.REPORTED ? step.detail().word() : null,
                    endpoint(entry.memberOf(step), route.toGateway(), route.toApplication()),
                    detailOf(step, lastLink, viewer.sees(route.toApplication()))));
        }
        return shown;
    }

    /** The step {@code sent} then says all that {@code part-sent} would. */
    private static boolean isSentOnceAndWhole(JournalEntry entry) {
        List<Step> parts =
                entry.all().filter(step -> step.kind() == StepKind.PART_SENT).toList();
        return parts.size() == 1
                && parts.get(0).detail().count() <= 1
                && entry.last(StepKind.SENT).isPresent();
    }

    /** A radio reports a transmission before its link is done, so "left the switch" would read as out of order. */
    private static String departureOf(Step step, String link) {
        return link.isEmpty()
                ? StepFormatter.detail(new TraceEvent.Delivered(MICROSECONDS.toNanos(step.afterMicros())), true)
                : "link " + link + " has finished sending it, " + StepFormatter.span(step.afterMicros() / 1e6)
                        + " after its arrival";
    }

    /** The length of a queue is shown only to those who may see its gateway. */
    private static String detailOf(Step step, String lastLink, boolean isOwnGateway) {
        Step.Detail detail = step.detail();
        return switch (step.kind()) {
            case ARRIVED ->
                Stream.of(arrivalOf(detail), detail.note())
                        .filter(text -> !text.isEmpty())
                        .collect(joining("; "));
            case MADE -> StepFormatter.detail(TraceEvent.Plain.MADE, true);
            case QUEUED -> StepFormatter.detail(new TraceEvent.Queued(detail.count()), isOwnGateway);
            case HANDED_ON -> "to the node that serves its destination";
            case TAKEN_OVER -> "from another node";
            case STORED -> StepFormatter.detail(new TraceEvent.Stored(), true);
            case FOUND_IN_STORE -> "this node sends it from now on";
            case POSTPONED -> detail.word() + "; the store will try again";
            case PART_SENT ->
                "link " + detail.link() + " has sent "
                        + (detail.count() > 1 ? "one of " + detail.count() + " parts" : "it once");
            case SENT -> departureOf(step, lastLink);
            case LOCATED -> StepFormatter.detail(TraceEvent.Plain.LOCATED, true);
            case DROPPED -> detail.word();
            case REPORTED ->
                named(DeliveryStage.values(), detail.word())
                                .map(stage -> StepFormatter.detail(
                                        new TraceEvent.Reported(
                                                stage, detail.note().isEmpty() ? "-" : detail.note()),
                                        true))
                                .orElse("")
                        + (detail.reference().isEmpty() ? "" : ", with the reference " + detail.reference());
        };
    }

    private static String arrivalOf(Step.Detail detail) {
        if (detail.word().equals(Step.Detail.TEST)) return TraceListener.TEST_DETAIL;
        if (detail.link().isEmpty()) return "";
        return "on link " + detail.link() + (detail.count() > 1 ? ", in " + detail.count() + " parts" : "");
    }

    /** A later release may have written a reason or a rule that this release does not know. */
    private static StepView.Drop dropOf(Step step) {
        Refusal rule = Stream.of(Refusal.values())
                .filter(known -> known.name().equals(step.detail().note()))
                .findAny()
                .orElse(null);
        return named(DropReason.values(), step.detail().word())
                .map(reason -> StepFormatter.drop(new TraceEvent.Dropped(reason, rule)))
                .orElse(new StepView.Drop(step.detail().word(), "", ""));
    }

    private static <E extends Enum<E>> Optional<E> named(E[] constants, String word) {
        return Stream.of(constants)
                .filter(constant -> Words.of(constant).equals(word))
                .findAny();
    }

    /** A name comes from the directory of the application that had the gateway at the time. */
    private @Nullable EndpointView endpoint(@Nullable Subscriber subscriber, int gatewayId, String application) {
        if (subscriber == null) return null;
        String name = viewer.sees(application)
                ? settings.directory()
                        .find(application, subscriber)
                        .map(Directory.Entry::name)
                        .orElse("")
                : "";
        return new EndpointView(
                subscriber.toString(), gatewayId == Place.NO_GATEWAY ? null : gatewayId, nullIfEmpty(name));
    }

    private static @Nullable String nullIfEmpty(String text) {
        return text.isEmpty() ? null : text;
    }
}
