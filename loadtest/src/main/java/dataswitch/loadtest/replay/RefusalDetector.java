package dataswitch.loadtest.replay;

/** Notices a target that refuses everything. Its inlet always has room, so no wait would ever show that. */
final class RefusalDetector {
    /** A quiet recording must not end on a few unlucky telegrams. */
    private static final int MIN_FAILURES = 10;

    private final long timeoutNs;
    private long offered;
    private long mostAccepted;
    private long failedAtLastSuccess;
    private long lastSuccessNs;

    RefusalDetector(long timeoutNs) {
        this.timeoutNs = timeoutNs;
    }

    /** Call it after each offer that was taken. True once nothing but failures have come for the patience. */
    boolean isStalledAfterOffer(long failed, long nowNs) {
        if (++offered - failed > mostAccepted || offered == 1) {
            mostAccepted = offered - failed;
            failedAtLastSuccess = failed;
            lastSuccessNs = nowNs;
        }
        return failed - failedAtLastSuccess >= MIN_FAILURES && nowNs - lastSuccessNs > timeoutNs;
    }
}
