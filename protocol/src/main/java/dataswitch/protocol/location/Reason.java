package dataswitch.protocol.location;

/** Why a unit sent a location report, as a LIP reason code. {@code toString} returns a word for the common codes. */
public record Reason(int code) {
    public static final Reason UNKNOWN = new Reason(-1);
    public static final Reason POWER_ON = new Reason(0);
    public static final Reason POWER_OFF = new Reason(1);
    public static final Reason EMERGENCY = new Reason(2);
    public static final Reason ANSWER = new Reason(32);
    public static final Reason INTERVAL = new Reason(129);
    public static final Reason DISTANCE = new Reason(130);

    @Override
    public String toString() {
        return switch (code) {
            case -1 -> "unknown";
            case 0 -> "power-on";
            case 1 -> "power-off";
            case 2 -> "emergency";
            case 3 -> "push-to-talk";
            case 4 -> "status";
            case 9 -> "service-regained";
            case 10 -> "service-lost";
            case 11 -> "cell-change";
            case 12 -> "low-battery";
            case 21 -> "positioning-lost";
            case 22 -> "positioning-regained";
            case 32 -> "answer";
            case 129 -> "interval";
            case 130 -> "distance";
            default -> "lip-" + code;
        };
    }
}
