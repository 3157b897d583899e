package dataswitch.actors.routing;

/** How a telegram ranks on the air. A location message supersedes a waiting one with the same source and topic. */
public record Precedence(Kind kind, String topic) {
    public static final Precedence ORDINARY = new Precedence(Kind.ORDINARY, "");
    public static final Precedence EMERGENCY = new Precedence(Kind.EMERGENCY, "");

    /** The kinds of traffic. */
    public enum Kind {
        ORDINARY,
        LOCATION,
        EMERGENCY
    }

    public static Precedence location(String topic) {
        return new Precedence(Kind.LOCATION, topic);
    }
}
