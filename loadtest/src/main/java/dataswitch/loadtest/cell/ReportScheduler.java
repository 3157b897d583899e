package dataswitch.loadtest.cell;

import dataswitch.protocol.Bytes;
import java.util.List;
import java.util.function.BiConsumer;

/** The scheduler of a simulated cell. It talks to the radios only through LIP. Radios are numbered from 0. */
public interface ReportScheduler {
    void onReport(int radio, Bytes report, long nowMs);

    /** Sends the commands that are due, and returns the time at which the next command is due. */
    long advance(long nowMs);

    /** Returns the radio's granted interval, or 0 if the radio must not report. */
    int grantedS(int radio);

    /** Makes the scheduler of one run. */
    @FunctionalInterface
    interface Factory {
        ReportScheduler start(List<Agency> agencies, double budget, BiConsumer<Integer, Bytes> downlink);
    }
}
