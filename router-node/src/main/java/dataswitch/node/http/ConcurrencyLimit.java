package dataswitch.node.http;

import dataswitch.config.Principal;
import java.util.HashMap;
import java.util.Map;
import org.apache.pekko.http.javadsl.model.StatusCodes;

/** Limits how many requests or traces each caller has open at once, so that no caller can crowd out the others. */
final class ConcurrencyLimit {
    private final Map<String, Integer> held = new HashMap<>();
    private final int perToken;
    private final int forLoopback;
    private final String what;

    ConcurrencyLimit(int perToken, int forLoopback, String what) {
        this.perToken = perToken;
        this.forLoopback = forLoopback;
        this.what = what;
    }

    synchronized void check(Principal principal) {
        int most = principal.equals(Principal.LOCAL) ? forLoopback : perToken;
        if (held.getOrDefault(principal.name(), 0) >= most) {
            throw new ApiError(
                    StatusCodes.TOO_MANY_REQUESTS, principal.name() + " has " + most + " " + what + " open already");
        }
    }

    synchronized void take(Principal principal) {
        check(principal);
        held.merge(principal.name(), 1, Integer::sum);
    }

    synchronized void release(Principal principal) {
        held.computeIfPresent(principal.name(), (name, count) -> count == 1 ? null : count - 1);
    }
}
