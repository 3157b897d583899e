package dataswitch.loadtest.cell;

/** What carries the messages of {@link Handsets}, and keeps their time. */
interface Channel {
    void offer(Uplink.Message message);

    void step();

    /** The share of the messages to a radio that the radio misses. */
    double downlinkLoss();

    double nowS();
}
