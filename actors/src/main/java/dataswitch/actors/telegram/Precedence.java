package dataswitch.actors.telegram;

/** How a telegram ranks on the air. A location message supersedes a waiting one with the same source and topic. */
public record Precedence(Kind kind, String topic) {
    public static final Precedence ORDINARY = new Precedence(Kind.ORDINARY, "");
    public static final Precedence EMERGENCY = new Precedence(Kind.EMERGENCY, "");

    public static final Precedence EMERGENCY_POLL = new Precedence(Kind.EMERGENCY_POLL, "");
    public static final Precedence REPORT_ACK = location("ack");

    /** The kinds of traffic. */
    public enum Kind {
        ORDINARY,
        LOCATION,
        /** A location message that goes ahead of every priority, but behind what is urgent. */
        EMERGENCY_POLL,
        EMERGENCY
    }

    public static Precedence location(String topic) {
        return new Precedence(Kind.LOCATION, topic);
    }
}
