package dataswitch.streams.sbd;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Service;
import dataswitch.protocol.sbd.DirectIp;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.mail.IncomingMail;
import dataswitch.streams.mail.MailHandler;
import jakarta.mail.MessagingException;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;

/** Takes the mail from Iridium on an SMTP link that has an SBD gateway. */
record SbdMailHandler(SbdSessions sessions) implements MailHandler {
    private static final Mailbox IRIDIUM = new Mailbox("sbdservice", "sbd.iridium.com");

    @Override
    public Optional<Handover> parse(IncomingMail mail, AttachedGateways gateways)
            throws MessagingException, IOException {
        if (gateways.on(Service.SBD).findAny().isEmpty() || !IRIDIUM.equals(mail.sender())) return Optional.empty();
        DirectIp.Mo session =
                SbdMail.read(mail.subject(), mail.wholeText(), mail.attachment().orElse(Bytes.EMPTY), Instant.now());
        return Optional.of(() -> sessions.accept(session, gateways));
    }
}
