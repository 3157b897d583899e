package dataswitch.streams.mail;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Mailbox;
import dataswitch.streams.sbd.SbdMail;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.IOException;
import java.time.Instant;
import java.util.Properties;

/** For the fuzzer: a mail is read, or fails in one of the ways that {@link MailInbox} counts as malformed. */
public final class MailChecks {
    private static final Session SESSION = Session.getInstance(new Properties());

    private MailChecks() {}

    public static void mail(Bytes input) {
        try {
            IncomingMail mail = new IncomingMail(SESSION, input.toArray(), "ann@depot.example");
            Mailbox sender = mail.sender();
            if (sender != null) assertEquals(sender, Mailbox.parse(sender.toString()));
            mail.couldCauseLoop();
            mail.text();
            SbdMail.read(mail.subject(), mail.wholeText(), mail.attachment().orElse(Bytes.EMPTY), Instant.EPOCH);
        } catch (MessagingException | IOException | IllegalArgumentException malformed) {
            // The switch counts this as one drop.
        }
    }
}
