package dataswitch.streams.mail;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Mailbox;
import dataswitch.streams.sbd.SbdMail;
import java.time.Instant;

/** For the fuzzer: a mail is read, or fails in one of the ways that {@link MailInbox} counts as malformed. */
public final class MailChecks {

    private MailChecks() {}

    public static void mail(Bytes input) {
        try {
            IncomingMail mail = new IncomingMail(input, "ann@depot.example");
            Mailbox sender = mail.sender();
            if (sender != null) assertEquals(sender, Mailbox.parse(sender.toString()));
            mail.origin();
            MailInbox.content(mail, "switch.example", true);
            MailInbox.content(mail, "switch.example", false);
            SbdMail.read(mail, Instant.EPOCH);
        } catch (IllegalArgumentException malformed) {
            // Any subclass, such as NumberFormatException, would come from a bug.
            assertEquals(IllegalArgumentException.class, malformed.getClass());
        }
    }
}
