package dataswitch.streams.tetra.pei;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.PeiLine;
import org.jspecify.annotations.Nullable;

/** What a radio has said about itself, in answers or unsolicited. */
final class RadioState {
    /** The Dimetra dialect's limit. It is also the lowest limit seen on an ETSI radio. */
    private static final int USUAL_MAX_BITS = 1144;
    /** A message is taken to have come by an announced path only if it follows the announcement within this time. */
    private static final long PATH_FRESH_NS = SECONDS.toNanos(2);

    private int maxBits = USUAL_MAX_BITS;
    private boolean direct;
    private boolean outOfService;
    private boolean canSend = true;
    private boolean echoed;
    private boolean sawLateResult;
    private @Nullable DirectModePath path;
    private @Nullable DirectModePath announcedPath;
    private long announcedNs;

    void onLine(PeiLine line, long nowNs) {
        if (line == PeiLine.Mark.ECHO) {
            echoed = true;
        } else if (line instanceof PeiLine.SendResult result) {
            sawLateResult |= result.status().isPresent();
        } else if (line instanceof PeiLine.SizeRange range) {
            maxBits = range.maxBits();
        } else if (line instanceof PeiLine.Mode mode) {
            direct = mode.isDirect();
        } else if (line instanceof PeiLine.Registration registration) {
            outOfService = registration.isOutOfService();
        } else if (line instanceof PeiLine.Services services) {
            canSend = services.send();
        } else if (line instanceof PeiLine.PathTold announced) {
            path = announced.path();
            announcedPath = announced.path();
            announcedNs = nowNs;
        }
    }

    /** Returns the path of the message that has just come, or null if the radio did not announce a path. */
    @Nullable
    DirectModePath takeAnnouncedPath(long nowNs) {
        DirectModePath announced = nowNs - announcedNs < PATH_FRESH_NS ? announcedPath : null;
        announcedPath = null;
        return announced;
    }

    /** Returns the path that the radio will use next, as far as we know. */
    @Nullable
    DirectModePath path() {
        return path;
    }

    /** Also forgets any path that the radio announced only in answer to our choice. */
    void setChosenPath(@Nullable DirectModePath chosen) {
        path = chosen;
        announcedPath = null;
    }

    /** Returns true if a command has been echoed since the last call. */
    boolean takeEchoed() {
        boolean seen = echoed;
        echoed = false;
        return seen;
    }

    /** Returns true if the radio has sent a late result for any message on this connection. */
    boolean givesLateResults() {
        return sawLateResult;
    }

    /** Returns why the radio cannot send, or null. Direct mode needs no registration with a network. */
    @Nullable
    String outage() {
        if (!canSend) return "the radio says that it cannot send short data";
        return outOfService && !direct ? "the radio is not registered with a network" : null;
    }

    boolean isDirect() {
        return direct;
    }

    int maxBytes() {
        return maxBits / 8;
    }
}
