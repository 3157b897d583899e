package dataswitch.node.accept;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.StatusView;
import dataswitch.node.admin.StepView;
import dataswitch.node.client.ApiClient;
import dataswitch.node.client.LiveTrace;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Texts;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** Guides a third party through the acceptance tests, against a running switch. */
public final class AcceptanceSession implements AutoCloseable {
    private static final int MAX_UNREAD = 10_000;

    private final BlockingQueue<LiveTrace.Item> unread = new ArrayBlockingQueue<>(MAX_UNREAD);
    private final StatusView status;
    private final PrintWriter out;
    private final InstantSource clock;
    private volatile @Nullable IOException lost;
    private volatile boolean closed;

    /** Traces every address in the tests, so that a telegram from or to a wrong address is seen too. */
    public AcceptanceSession(
            ApiClient client,
            StatusView status,
            List<AcceptanceCase> acceptanceCases,
            PrintWriter out,
            InstantSource clock)
            throws IOException {
        this.status = status;
        this.out = out;
        this.clock = clock;
        for (String subscriber : acceptanceCases.stream()
                .map(acceptanceCase -> acceptanceCase.from().subscriber())
                .distinct()
                .toList()) {
            LiveTrace trace = client.trace(new Filter(subscriber, "", ""));
            new DefaultThreadFactory("dataswitch-accept", true)
                    .newThread(() -> read(trace))
                    .start();
        }
    }

    private void read(LiveTrace trace) {
        try (trace) {
            while (!closed) {
                LiveTrace.Item item = trace.next();
                if (!unread.offer(item)) {
                    throw new IOException("There is too much traffic at these addresses to follow.");
                }
            }
        } catch (IOException e) {
            lost = e;
        }
    }

    /** {@code onStart} runs after the instruction has been printed. */
    public Verdict run(AcceptanceCase acceptanceCase, Duration timeout, Duration reportTime, Runnable onStart)
            throws IOException, InterruptedException {
        unread.clear();
        out.printf(
                "%nTest %s of 4: %s%n  %s%n",
                acceptanceCase.number(), acceptanceCase.title(), acceptanceCase.instruction());
        onStart.run();
        AcceptanceEvaluator evaluator = new AcceptanceEvaluator(
                acceptanceCase,
                Service.valueOf(gateway(status, acceptanceCase.to())
                        .orElseThrow()
                        .service()
                        .toUpperCase(Locale.ROOT)),
                reportTime);
        Instant end = clock.instant().plus(timeout);
        Optional<Verdict> verdict = Optional.empty();
        while (verdict.isEmpty()) {
            IOException failure = lost;
            if (failure != null) throw failure;
            LiveTrace.Item item = unread.poll(200, MILLISECONDS);
            if (item != null) {
                item.step().flatMap(evaluator::onStep).or(() -> gapOf(item)).ifPresent(this::say);
            }
            Instant now = clock.instant();
            verdict = !now.isBefore(end)
                    ? Optional.of(evaluator.finalVerdict(now))
                    : unread.isEmpty() ? evaluator.verdict(now) : Optional.empty();
        }
        say(summaryOf(verdict.get()));
        return verdict.get();
    }

    /** Returns the mark, with the last step that was seen or else the last remark. */
    private static String summaryOf(Verdict verdict) {
        List<StepView> evidence = verdict.evidence();
        List<String> remarks = verdict.remarks();
        if (evidence.isEmpty()) return verdict.mark().words() + ". " + remarks.get(remarks.size() - 1);
        return verdict.mark().words() + ": " + evidence.get(evidence.size() - 1).detail() + ".";
    }

    private static Optional<String> gapOf(LiveTrace.Item item) {
        return item.name().equals("gap")
                ? Optional.of("The trace has missed some steps. If nothing is marked, send again.")
                : Optional.empty();
    }

    private void say(String words) {
        out.println("  " + Texts.printable(Bytes.utf8(words)));
    }

    public static Optional<StatusView.GatewayView> gateway(StatusView status, EndpointView endpoint) {
        return status.gateways().stream()
                .filter(gateway -> Objects.equals(endpoint.gateway(), gateway.port()))
                .findAny();
    }

    @Override
    public void close() {
        closed = true;
    }
}
