package dataswitch.streams.sbd;

import dataswitch.config.transport.sbd.SbdSettings;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Service;
import dataswitch.protocol.sbd.DirectIp;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.mail.IncomingMail;
import dataswitch.streams.mail.MailHandler;
import dataswitch.streams.mail.MailVerdict;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Takes the mail from Iridium on an SMTP link that has an SBD gateway. */
record SbdMailHandler(SbdSessions sessions) implements MailHandler {
    @Override
    public Optional<Handover> parse(IncomingMail mail, AttachedGateways gateways) {
        Mailbox sender = mail.sender();
        List<GatewayAttachment> candidates = gateways.on(Service.SBD)
                .filter(it -> sender != null
                        && ((SbdSettings) it.gateway().transport()).mailFrom().matches(sender))
                .toList();
        if (candidates.isEmpty()) return Optional.empty();
        DirectIp.Mo session = SbdMail.read(mail, Instant.now());
        if (session.hasTelegram() && gateways.choose(candidates.stream(), session.imei()) == null) {
            return Optional.of(() -> MailVerdict.UNKNOWN_SENDER);
        }
        return Optional.of(() -> AttachedGateways.await(sessions.accept(session, gateways, candidates))
                ? MailVerdict.ACCEPTED
                : MailVerdict.TRY_LATER);
    }
}
