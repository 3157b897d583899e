package dataswitch.node.clientapi;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.client.ClientSettings;
import dataswitch.protocol.Bytes;
import dataswitch.streams.app.Problem;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One whole request of a known client.
 *
 * @param variable the part of the path that its route leaves open, or empty
 */
record ClientRequest(
        ClientSettings client,
        String variable,
        Map<String, List<String>> query,
        @Nullable String idempotencyKey,
        Bytes body) {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);
    private static final Pattern TIME = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?)(ms|s|m|min)?");

    Optional<String> parameter(String name) {
        return query.getOrDefault(name, List.of()).stream().findFirst();
    }

    /** Reads {@code wait}. A bare number is in seconds, and a time over a minute counts as a minute. */
    Duration waitTime(Duration usual) {
        Matcher time = parameter("wait").map(TIME::matcher).orElse(null);
        if (time == null) return usual;
        if (!time.matches()) throw new ProblemException(Problem.malformed("wait must be a time such as 5s or 500ms."));
        int unitMs = switch (requireNonNullElse(time.group(2), "s")) {
            case "ms" -> 1;
            case "s" -> 1000;
            default -> 60_000;
        };
        return Duration.ofMillis(
                Math.min(LONGEST_WAIT.toMillis(), (long) (Double.parseDouble(time.group(1)) * unitMs)));
    }

    /** False if the parameter is absent. */
    boolean flag(String name) {
        String text = parameter(name).orElse("false");
        if (text.equals("true") || text.equals("false")) return text.equals("true");
        throw new ProblemException(Problem.malformed(name + " must be true or false."));
    }

    int limit(int usual, int most) {
        String text = parameter("limit").orElse(String.valueOf(usual));
        if (text.matches("[1-9]\\d{0,8}")) return Math.min(most, Integer.parseInt(text));
        throw new ProblemException(Problem.malformed("limit must be a number from 1 to " + most + "."));
    }
}
