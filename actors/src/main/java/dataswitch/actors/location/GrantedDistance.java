package dataswitch.actors.location;

/**
 * How far a radio may move without a report. Zero means that it has no such trigger.
 *
 * @param wantedM the shortest distance that an application has requested
 * @param minIntervalS the shortest time between two reports, or zero if the switch has not set it
 */
public record GrantedDistance(int wantedM, int grantedM, int commandedM, int minIntervalS, Support support) {
    public static final GrantedDistance NONE = new GrantedDistance(0, 0, 0, 0, Support.UNKNOWN);

    /** What is known of whether the radio obeys a distance trigger. Nodes exchange the names. */
    public enum Support {
        UNKNOWN,
        /** It has accepted the trigger, or has reported by distance. */
        CONFIRMED,
        /** It has not answered, or has once moved far without a report. */
        DOUBTED,
        /** It has moved far without a report again. It falls back to a timer, until it does report by distance. */
        IGNORES,
        /** It has refused the trigger. It falls back to a timer, until it is switched on again. */
        REFUSES;

        public boolean needsTimer() {
            return this == IGNORES || this == REFUSES;
        }
    }

    /** Returns the distance within which the radio can be trusted to be since its last report, or zero. */
    public int trustedM() {
        return support == Support.CONFIRMED ? commandedM : 0;
    }
}
