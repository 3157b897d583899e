package dataswitch.actors;

import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.PeriodicTask;
import dataswitch.actors.journal.Journal;
import dataswitch.actors.store.Database;
import dataswitch.actors.store.NodeFiles;
import dataswitch.actors.telegram.WallClock;
import dataswitch.actors.usage.Usage;
import dataswitch.config.NodeSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.UsageSettings;
import dataswitch.streams.FailureListener;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;

/** Wires the journal and usage into a node, and has both write in the background. */
public final class Bookkeeping {
    /** As seldom as it can be, if a crash is to cost at most one second. */
    private static final Duration WRITE_INTERVAL = Duration.ofMillis(800);

    private static final Duration DATABASE_TIME = Duration.ofSeconds(10);

    /** Short, because the new sockets of a reload are open by then, and are not read yet. */
    private static final Duration NEW_QUOTA_TIME = Duration.ofMillis(500);

    private final KnownGateways gateways = new KnownGateways();
    private final NodeFiles files;
    private final Journal journal;
    private final Usage usage;
    private final Database control;
    private final FailureListener failures;
    private final PeriodicTask writing;
    private List<UsageSettings.Quota> quotas = List.of();

    Bookkeeping(NodeSettings node, WallClock clock, PrometheusRegistry registry, Failures allFailures) {
        this.failures = allFailures.listenerFor(Component.JOURNAL);
        this.files = new NodeFiles(node);
        this.control = Database.ofControl(files, allFailures.listenerFor(Component.ADMIN));
        long run = new SecureRandom().nextLong();
        this.journal = new Journal(node, run, files, gateways, clock, registry, failures);
        this.usage = new Usage(
                node, run, files, gateways, clock.timeOfDay(), registry, allFailures.listenerFor(Component.USAGE));
        this.writing = new PeriodicTask("dataswitch-bookkeeper", WRITE_INTERVAL, failures, () -> {
            usage.tick();
            journal.tick();
        });
    }

    /** Waits for the quotas to learn what has been used. Call it before the node opens its sockets. */
    void start(SwitchSettings settings) {
        Deadline.after(DATABASE_TIME).await(usage.configure(settings.usage()));
        quotas = settings.usage().quotas();
    }

    /** Call it before any telegram is routed under these settings. */
    void configure(SwitchSettings settings, long nowEpochNs) {
        gateways.addAll(settings.gateways().values(), nowEpochNs);
        journal.configure(settings.journal());
        CompletionStage<Done> quotasKnown = usage.configure(settings.usage());
        if (!quotas.equals(settings.usage().quotas())) {
            Deadline.after(NEW_QUOTA_TIME).await(quotasKnown);
        }
        quotas = settings.usage().quotas();
    }

    NodeFiles files() {
        return files;
    }

    Database control() {
        return control;
    }

    KnownGateways gateways() {
        return gateways;
    }

    List<TelegramListener> listeners() {
        return List.of(journal.listener(), usage.listener());
    }

    public Journal journal() {
        return journal;
    }

    public Usage usage() {
        return usage;
    }

    /** Writes what is left. Call it when nothing more can happen to any telegram. */
    void close() {
        writing.close();
        Deadline.after(DATABASE_TIME).await(journal.close().thenCombine(usage.close(), (one, other) -> Done.done()));
        Deadline.after(DATABASE_TIME).await(control.close().thenApply(closed -> Done.done()));
        try {
            files.close();
        } catch (IOException e) {
            failures.onFailure(e);
        }
    }
}
