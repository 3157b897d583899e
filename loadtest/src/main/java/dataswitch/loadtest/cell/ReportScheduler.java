package dataswitch.loadtest.cell;

import dataswitch.protocol.Bytes;
import java.util.List;
import java.util.function.BiConsumer;

/** Whatever schedules a simulated cell. It meets the radios, which are numbered from 0, only through LIP. */
public interface ReportScheduler {
    void onReport(int radio, Bytes report, long nowMs);

    /** Sends what is due, and gives the time at which more is. */
    long advance(long nowMs);

    /** 0 for a radio that is to be silent. */
    int grantedS(int radio);

    /** Makes the scheduler of one run. */
    @FunctionalInterface
    interface Factory {
        ReportScheduler start(List<Agency> agencies, double budget, BiConsumer<Integer, Bytes> downlink);
    }
}
