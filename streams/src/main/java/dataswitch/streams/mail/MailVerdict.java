package dataswitch.streams.mail;

import dataswitch.protocol.DropReason;

/** The answer to a whole mail. A sender keeps the mail after a 4xx code, and tells its author after a 5xx code. */
public enum MailVerdict {
    ACCEPTED(250, "Ok"),
    TRY_LATER(451, "Try again later"),
    UNKNOWN_SENDER(550, "This sender may not send here"),
    NOT_FROM_A_PERSON(550, "Automatic mail is not accepted"),
    UNDELIVERABLE(550, "The mail cannot be delivered to this recipient"),
    TOO_LONG(552, "The text is too long"),
    UNREADABLE(554, "The mail cannot be read");

    private final int code;
    private final String text;

    MailVerdict(int code, String text) {
        this.code = code;
        this.text = text;
    }

    static MailVerdict ofDrop(DropReason reason) {
        return switch (reason) {
            case TOO_LONG -> TOO_LONG;
            case MALFORMED -> UNREADABLE;
            default -> UNDELIVERABLE;
        };
    }

    int code() {
        return code;
    }

    String text() {
        return text;
    }
}
