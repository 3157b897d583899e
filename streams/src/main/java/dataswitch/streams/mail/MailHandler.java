package dataswitch.streams.mail;

import dataswitch.streams.carrier.AttachedGateways;
import java.util.Optional;

/** Lets another service receive its messages by e-mail, on an SMTP link that it shares with e-mail gateways. */
public interface MailHandler {
    /** Passes the telegrams of one parsed mail to their gateway. */
    interface Handover {
        /** Blocks until the gateway has answered. */
        MailVerdict run();
    }

    /**
     * Parses the mail if it is for this handler, and otherwise returns empty. It must not block, because a link parses
     * only one mail at a time.
     *
     * @throws IllegalArgumentException with a cause that does not quote the mail, to refuse the mail as malformed
     */
    Optional<Handover> parse(IncomingMail mail, AttachedGateways gateways);
}
