package dataswitch.loadtest.replay;

/**
 * Detects a target that refuses every telegram. The sender of such a target always has room, so the timeout on a full
 * sender would never fire.
 */
final class RefusalDetector {
    /** A recording with little traffic must not end because a few telegrams failed. */
    private static final int MIN_FAILURES = 10;

    private final long timeoutNs;
    private long offered;
    private long mostAccepted;
    private long failedAtLastSuccess;
    private long lastSuccessNs;

    RefusalDetector(long timeoutNs) {
        this.timeoutNs = timeoutNs;
    }

    /**
     * Call this after each offer that the sender took. Returns true when every telegram has failed for longer than the
     * timeout.
     */
    boolean isStalledAfterOffer(long failed, long nowNs) {
        if (++offered - failed > mostAccepted || offered == 1) {
            mostAccepted = offered - failed;
            failedAtLastSuccess = failed;
            lastSuccessNs = nowNs;
        }
        return failed - failedAtLastSuccess >= MIN_FAILURES && nowNs - lastSuccessNs > timeoutNs;
    }
}
