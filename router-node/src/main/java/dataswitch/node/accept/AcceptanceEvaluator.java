package dataswitch.node.accept;

import static java.util.Objects.requireNonNullElse;

import dataswitch.actors.trace.TraceListener;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.StepView;
import dataswitch.protocol.Service;
import dataswitch.streams.link.LruMap;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the result of one test from the trace steps seen while it runs. A step may come twice, and the steps of
 * different nodes may come in any order.
 */
public final class AcceptanceEvaluator {
    private static final int MAX_TELEGRAMS = 1000;
    private static final int MAX_STEPS = 100;
    private static final int MAX_REMARKS = 20;

    private static final class SeenSteps {
        final Set<StepView> steps = new HashSet<>();

        @Nullable
        Instant leftAt;
    }

    private final AcceptanceCase acceptanceCase;
    private final Service service;
    private final Duration reportTime;
    private final LruMap<String, SeenSteps> byTelegram = new LruMap<>(MAX_TELEGRAMS);
    private final Set<String> remarks = new LinkedHashSet<>();

    /** {@code service} is the destination's, and decides what the switch can know of an arrival there. */
    public AcceptanceEvaluator(AcceptanceCase acceptanceCase, Service service, Duration reportTime) {
        this.acceptanceCase = acceptanceCase;
        this.service = service;
        this.reportTime = reportTime;
    }

    /** Records a step. Returns a remark if the step shows a failed attempt that has not been remarked on before. */
    public Optional<String> onStep(StepView step) {
        if (step.journey() != null && isAt(step.source(), acceptanceCase.from())) {
            SeenSteps seen = requireNonNullElse(byTelegram.get(step.journey()), new SeenSteps());
            byTelegram.put(step.journey(), seen);
            if (seen.steps.size() < MAX_STEPS) seen.steps.add(step);
        }
        return remarkOn(step).filter(remark -> remarks.size() < MAX_REMARKS && remarks.add(remark));
    }

    private Optional<String> remarkOn(StepView step) {
        boolean fromSender = step.source() != null
                && step.source().subscriber().equals(acceptanceCase.from().subscriber());
        boolean toDestination = isAt(step.destination(), acceptanceCase.to());
        String telegram = "A telegram from " + Objects.toString(step.source(), "an unknown sender")
                + (step.destination() == null ? "" : " to " + step.destination());
        if (step.drop() != null && (fromSender || toDestination)) {
            return Optional.of(telegram + " was dropped as " + step.drop().reason() + ", because "
                    + step.drop().cause() + ". " + step.drop().cure());
        }
        if (fromSender && isTest(step)) {
            return Optional.of(telegram + " came from the API, not from the sender, and does not count.");
        }
        if (!fromSender || !toDestination) return Optional.empty();
        if (hasNotArrived(step) || step.step().equals("postponed")) {
            return Optional.of(telegram + " has not arrived: " + step.detail() + ".");
        }
        return step.step().equals("arrived") && !isAt(step.source(), acceptanceCase.from())
                ? Optional.of(telegram + " came through another gateway than "
                        + acceptanceCase.from().gateway() + ", and does not count.")
                : Optional.empty();
    }

    /** Returns the verdict, or empty while the test should keep waiting. */
    public Optional<Verdict> verdict(Instant now) {
        Optional<Verdict> unconfirmed = Optional.empty();
        for (SeenSteps seen : List.copyOf(byTelegram.values())) {
            List<StepView> steps = stepsOf(seen);
            // A telegram without an arrival step was sent before the test began, or was made by the switch, as a
            // delivery report is.
            boolean counts = has(steps, step -> step.step().equals("arrived") && !isTest(step))
                    && has(steps, step -> step.step().equals("delivered"))
                    && !has(steps, AcceptanceEvaluator::hasNotArrived);
            boolean confirmed =
                    has(steps, step -> Set.of("received", "consumed").contains(String.valueOf(step.stage())));
            if (!counts) continue;
            // On TCP the application has accepted a connection. A datagram leaves whether or not anybody listens.
            if (confirmed || service == Service.TCP) return Optional.of(verdict(Verdict.Mark.PASSED, steps));
            if (service == Service.UDP) return Optional.of(verdict(Verdict.Mark.UNCONFIRMED, steps));
            if (seen.leftAt == null) seen.leftAt = now;
            if (!now.isBefore(seen.leftAt.plus(reportTime))) {
                unconfirmed = Optional.of(verdict(Verdict.Mark.UNCONFIRMED, steps));
            }
        }
        return unconfirmed;
    }

    /** Returns the verdict when the time is up. */
    public Verdict finalVerdict(Instant now) {
        return verdict(now).or(() -> verdict(now.plus(reportTime))).orElseGet(() -> {
            if (remarks.isEmpty()) {
                remarks.add("No telegram from " + acceptanceCase.from().address() + " reached "
                        + acceptanceCase.to().address() + " in time.");
            }
            return verdict(Verdict.Mark.FAILED, List.of());
        });
    }

    private Verdict verdict(Verdict.Mark mark, List<StepView> steps) {
        return new Verdict(acceptanceCase, mark, steps, List.copyOf(remarks));
    }

    /** Returns the steps of the copy for the test's destination, including its steps after it left the store. */
    private List<StepView> stepsOf(SeenSteps seen) {
        Stream<StepView> later = seen.steps.stream()
                .flatMap(step -> Stream.ofNullable(step.continues()))
                .flatMap(id -> Stream.ofNullable(byTelegram.get(id)))
                .flatMap(next -> next.steps.stream());
        return Stream.concat(seen.steps.stream(), later)
                .filter(step -> step.step().equals("arrived") || isAt(step.destination(), acceptanceCase.to()))
                .sorted(StepView.OLDEST_FIRST)
                .toList();
    }

    private static boolean has(List<StepView> steps, Predicate<StepView> kind) {
        return steps.stream().anyMatch(kind);
    }

    private static boolean hasNotArrived(StepView step) {
        return "failed".equals(step.stage());
    }

    private static boolean isTest(StepView step) {
        return step.detail().equals(TraceListener.TEST_DETAIL);
    }

    private static boolean isAt(@Nullable EndpointView endpoint, EndpointView wanted) {
        return endpoint != null && endpoint.address().equals(wanted.address());
    }
}
