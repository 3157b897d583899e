package dataswitch.actors.air;

/** A moving average of events a second, in which the weight of an event falls exponentially with its age. */
final class RecentRate {
    private final double averagingS;
    private double count;

    RecentRate(double averagingS) {
        this.averagingS = averagingS;
    }

    void add(double events) {
        count += events;
    }

    void age(double passedS) {
        count *= Math.exp(-passedS / averagingS);
    }

    /** The number of events, each counted by its weight. */
    double count() {
        return count;
    }

    double perSecond() {
        return count / averagingS;
    }
}
