package dataswitch.node.cli;

import dataswitch.loadtest.cell.AccessParameters;
import dataswitch.loadtest.cell.Conditions;
import dataswitch.loadtest.cell.Drive;
import dataswitch.node.study.FleetStudy;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The options of {@code simulate cell fleet}. */
final class FleetOptions {
    private enum Link {
        ROUTER,
        RADIO
    }

    @Option(
            names = "--accuracy",
            paramLabel = "METRES",
            description = "For fleet: what it asks for, or 0 for timers (default: 200).")
    private String accuracy = "200";

    @Option(names = "--other", paramLabel = "RATE", description = "For fleet: other messages a second (default: 1).")
    private double other = 1;

    @Option(
            names = "--unseen",
            paramLabel = "RATE",
            description = "For fleet: messages a second that the switch never sees.")
    private double unseen;

    @Option(
            names = "--driving",
            paramLabel = "SHARE",
            description = "For fleet: the share that drives (default: 0.25).")
    private double driving = Conditions.USUAL_DRIVING_SHARE;

    @Option(
            names = "--check",
            paramLabel = "TIME",
            description = "For fleet: how often a radio checks its distance (default: 3s).")
    private Duration check = Duration.ofSeconds((long) Conditions.USUAL_CHECK_S);

    @Option(
            names = "--refusing",
            paramLabel = "SHARE",
            description = "For fleet: the share of radios without a distance trigger.")
    private double refusing;

    @Option(names = "--surge", description = "For fleet: all parked radios drive off at once.")
    private boolean surge;

    @Option(names = "--group", description = "For fleet: the scheduler may send orders to a group.")
    private boolean group;

    @Option(names = "--link", paramLabel = "KIND", description = "For fleet: router (the default) or radio.")
    private Link link = Link.ROUTER;

    /** Throws {@link IllegalArgumentException} with a message for the user. */
    FleetStudy run(
            int radios, double budget, AccessParameters access, List<Drive> drives, Duration measured, long seed) {
        int accuracyM = accuracy.matches("\\d{1,5}m?") ? Integer.parseInt(accuracy.replace("m", "")) : -1;
        require(
                accuracyM == 0 || (accuracyM >= 100 && accuracyM <= 24_000),
                "--accuracy must be 0, or from 100m to 24000m.");
        require(other >= 0 && other <= 30 && unseen >= 0 && unseen <= 30, "--other and --unseen must be from 0 to 30.");

        require(driving > 0 && driving <= 0.85, "--driving must be above 0, and at most 0.85.");
        require(refusing >= 0 && refusing <= 1, "--refusing must be from 0 to 1.");
        require(check.toMillis() >= 500 && check.toSeconds() <= 60, "--check must be from 500ms to 60s.");
        FleetStudy.Setup setup = new FleetStudy.Setup(radios, accuracyM, budget, link == Link.RADIO, group);

        Conditions conditions = new Conditions(
                access,
                drives,
                driving,
                (double) check.toMillis() / 1000,
                other,
                unseen,
                refusing,
                surge ? Optional.of(setup.settling()) : Optional.empty());
        return FleetStudy.run(setup, conditions, measured, seed);
    }

    private static void require(boolean holds, String message) {
        if (!holds) throw new IllegalArgumentException(message);
    }
}
