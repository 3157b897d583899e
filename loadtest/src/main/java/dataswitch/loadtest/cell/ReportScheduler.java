package dataswitch.loadtest.cell;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** The scheduler of a simulated cell. It talks to the radios only through LIP. Radios are numbered from 0. */
public interface ReportScheduler {
    /** The address of a group that has all radios. */
    int ALL_RADIOS = -1;

    /** {@code pdu} is a report, or a response to a command. */
    void onMessage(int radio, Bytes pdu, long nowMs);

    /** A message that is not LIP, and is as long as a report, has arrived. */
    void onOtherMessage();

    /** Sends the commands that are due, and returns the time at which the next command is due. */
    long advance(long nowMs);

    /** Returns the radio's granted interval, or 0 if the radio must not report. */
    int grantedS(int radio);

    /** Returns where the switch estimates the radio to be, if it has heard the radio. */
    Optional<Shown> shown(int radio, long nowMs);

    /** An estimate. The radio is expected within {@code uncertaintyM} of the position. */
    record Shown(Position position, double uncertaintyM) {}

    /** Makes the scheduler of one run. */
    @FunctionalInterface
    interface Factory {
        ReportScheduler start(List<Agency> agencies, double budget, BiConsumer<Integer, Bytes> downlink);
    }
}
