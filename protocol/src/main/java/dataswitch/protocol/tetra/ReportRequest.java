package dataswitch.protocol.tetra;

/** The delivery reports that a sender asks for. */
public enum ReportRequest {
    NONE(0),
    RECEIVED(1),
    CONSUMED(2),
    BOTH(3);

    private final int code;

    ReportRequest(int code) {
        this.code = code;
    }

    static ReportRequest of(int code) {
        return values()[code];
    }

    public int code() {
        return code;
    }

    public boolean wantsReceived() {
        return (code & RECEIVED.code) != 0;
    }

    public boolean wantsConsumed() {
        return (code & CONSUMED.code) != 0;
    }

    public ReportRequest withReceived() {
        return of(code | RECEIVED.code);
    }
}
