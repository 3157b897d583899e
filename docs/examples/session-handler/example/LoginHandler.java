package example;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.HandlerConfig;
import dataswitch.protocol.location.Ignition;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.Reason;
import dataswitch.protocol.location.Sender;
import dataswitch.protocol.location.SessionHandler;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Serves trackers that log in and want acknowledgements, in a format that was made up for this example:
 *
 * <pre>
 * LOGIN name password              is answered with WELCOME seconds, or DENIED
 * POS number latitude longitude    is answered with ACK number, or with LOGIN if the tracker must log in first
 * </pre>
 */
public final class LoginHandler implements SessionHandler {
    private static final int MAX_SESSIONS = 10_000;

    /** In the order of their last use. */
    private final Map<Sender, String> names = new LinkedHashMap<>(16, 0.75f, true);

    private byte[] password = {};
    private int intervalS;

    @Override
    public String name() {
        return "login";
    }

    @Override
    public synchronized void configure(HandlerConfig config) {
        password = config.require("password").getBytes(UTF_8);
        if (password.length < 8) throw new HandlerConfig.Invalid("password", "it has fewer than 8 characters");
        intervalS = config.integer("interval-seconds", 1, 3600).orElse(60);
    }

    @Override
    public synchronized Reading read(Bytes telegram, Instant arrived, Sender sender) {
        String[] words = telegram.text(UTF_8).strip().split(" ", -1);
        if (words.length == 3 && words[0].equals("LOGIN")) return logIn(sender, words[1], words[2]);
        if (words.length != 4 || !words[0].equals("POS")) return new Reading.Unreadable("it is neither LOGIN nor POS");
        String name = names.get(sender);
        if (name == null) return new Reading.Unreadable("the tracker has not logged in").withReply(Bytes.utf8("LOGIN"));
        Position position;
        try {
            position = new Position(Double.parseDouble(words[2]), Double.parseDouble(words[3]));
        } catch (IllegalArgumentException e) {
            return new Reading.Unreadable("no such place");
        }
        LocationReport report = new LocationReport(
                arrived,
                Optional.of(Fix.at(position)),
                Reason.INTERVAL,
                Ignition.UNKNOWN,
                Optional.of(name),
                Optional.empty(),
                List.of());
        return Reading.of(report).withReply(Bytes.utf8("ACK " + words[1]));
    }

    private Reading logIn(Sender sender, String name, String offered) {
        if (!name.matches("\\w{1,32}") || !MessageDigest.isEqual(offered.getBytes(UTF_8), password)) {
            return new Reading.Unreadable("the login is wrong").withReply(Bytes.utf8("DENIED"));
        }
        names.put(sender, name);
        if (names.size() > MAX_SESSIONS) names.remove(names.keySet().iterator().next());
        return Reading.NO_REPORT.withReply(Bytes.utf8("WELCOME " + intervalS));
    }
}
