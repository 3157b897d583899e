package dataswitch.node.http;

import dataswitch.config.Principal;
import java.util.HashMap;
import java.util.Map;
import org.apache.pekko.http.javadsl.model.StatusCodes;

/** How many of something each viewer may have at once, so that none can crowd the others out. */
final class Quota {
    private final Map<String, Integer> held = new HashMap<>();
    private final int perToken;
    private final int forLoopback;
    private final String what;

    Quota(int perToken, int forLoopback, String what) {
        this.perToken = perToken;
        this.forLoopback = forLoopback;
        this.what = what;
    }

    synchronized void check(Principal viewer) {
        int most = viewer.equals(Principal.LOCAL) ? forLoopback : perToken;
        if (held.getOrDefault(viewer.name(), 0) >= most) {
            throw new ApiError(
                    StatusCodes.TOO_MANY_REQUESTS, viewer.name() + " has " + most + " " + what + " open already");
        }
    }

    synchronized void take(Principal viewer) {
        check(viewer);
        held.merge(viewer.name(), 1, Integer::sum);
    }

    synchronized void release(Principal viewer) {
        held.computeIfPresent(viewer.name(), (name, count) -> count == 1 ? null : count - 1);
    }
}
