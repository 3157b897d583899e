package dataswitch.streams.pei;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.PeiLine;
import org.jspecify.annotations.Nullable;

/** What a radio has said about itself, whether it was asked or not. */
final class RadioState {
    /** The Dimetra dialect's limit, which is also the least that an ETSI radio has been seen to take. */
    private static final int USUAL_MAX_BITS = 1144;
    /** How soon after a path is told a message must come, to have come by it. */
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

    /** The path of the message that has just come, if the radio announced one. */
    @Nullable
    DirectModePath takeAnnouncedPath(long nowNs) {
        DirectModePath announced = nowNs - announcedNs < PATH_FRESH_NS ? announcedPath : null;
        announcedPath = null;
        return announced;
    }

    /** The path that the radio will use next, as far as we know. */
    @Nullable
    DirectModePath path() {
        return path;
    }

    /** Also forgets a path that the radio told merely in answer to our choice. */
    void setChosenPath(@Nullable DirectModePath chosen) {
        path = chosen;
        announcedPath = null;
    }

    /** Whether a command has been echoed since the last call. */
    boolean takeEchoed() {
        boolean seen = echoed;
        echoed = false;
        return seen;
    }

    /** Whether the radio has told the fate of any message on this connection. */
    boolean givesLateResults() {
        return sawLateResult;
    }

    /** In direct mode there is no network to be registered with. */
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
