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
    private boolean lateResult;
    private @Nullable DirectModePath path;
    private @Nullable DirectModePath toldPath;
    private long toldNs;

    void note(PeiLine line, long nowNs) {
        if (line == PeiLine.Mark.ECHO) {
            echoed = true;
        } else if (line instanceof PeiLine.SendResult result) {
            lateResult |= result.status().isPresent();
        } else if (line instanceof PeiLine.SizeRange range) {
            maxBits = range.maxBits();
        } else if (line instanceof PeiLine.Mode mode) {
            direct = mode.isDirect();
        } else if (line instanceof PeiLine.Registration registration) {
            outOfService = registration.isOutOfService();
        } else if (line instanceof PeiLine.Services services) {
            canSend = services.send();
        } else if (line instanceof PeiLine.PathTold told) {
            path = told.path();
            toldPath = told.path();
            toldNs = nowNs;
        }
    }

    /** The path of the message that has just come, if the radio announced one. */
    @Nullable
    DirectModePath takeToldPath(long nowNs) {
        DirectModePath told = nowNs - toldNs < PATH_FRESH_NS ? toldPath : null;
        toldPath = null;
        return told;
    }

    /** The path that the radio will use next, as far as we know. */
    @Nullable
    DirectModePath path() {
        return path;
    }

    /** Also forgets a path that the radio told merely in answer to our choice. */
    void chose(@Nullable DirectModePath chosen) {
        path = chosen;
        toldPath = null;
    }

    /** Whether a command has been echoed since the last call. */
    boolean takeEchoed() {
        boolean seen = echoed;
        echoed = false;
        return seen;
    }

    /** Whether the radio has told the fate of any message on this connection. */
    boolean givesLateResults() {
        return lateResult;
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
