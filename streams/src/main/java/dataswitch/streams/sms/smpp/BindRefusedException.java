package dataswitch.streams.sms.smpp;

import java.io.IOException;

/** The centre has answered a bind with an error. */
final class BindRefusedException extends IOException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final String explainedStatus;

    BindRefusedException(Pdu answer) {
        super("the centre refuses the bind with status " + answer.explainedStatus()
                + "; check system-id, password and bind");
        this.status = answer.status();
        this.explainedStatus = answer.explainedStatus();
    }

    int status() {
        return status;
    }

    String explainedStatus() {
        return explainedStatus;
    }

    boolean blamesLogin() {
        return status == Pdu.BAD_PASSWORD || status == Pdu.BAD_SYSTEM_ID || status == Pdu.BAD_SYSTEM_TYPE;
    }
}
