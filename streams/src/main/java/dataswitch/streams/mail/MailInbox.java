package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.config.transport.mail.EmailSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Repair;
import dataswitch.protocol.Service;
import dataswitch.streams.RoutingAnswer;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.link.GatewayAttachment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Turns each mail into telegrams. Any thread may use it.
 *
 * @param postmaster present if the mail for the postmaster is forwarded
 */
record MailInbox(String domain, AttachedGateways gateways, List<MailHandler> handlers, Optional<Forwarder> postmaster) {
    /** Passes a mail on unchanged. It blocks until the next server has answered. */
    interface Forwarder {
        MailVerdict forward(String envelopeSender, Bytes mail);
    }

    boolean forwards(Mailbox recipient) {
        return postmaster.isPresent() && recipient.local().equals(Recipients.POSTMASTER);
    }

    /** Blocks until the gateway has answered. Either all of the recipients are {@link #forwards forwarded}, or none. */
    MailVerdict accept(String envelopeSender, List<Mailbox> recipients, Bytes bytes) {
        try {
            return parse(envelopeSender, recipients, bytes).run();
        } catch (IllegalArgumentException e) {
            gateways.malformed(e.getMessage());
            return MailVerdict.UNREADABLE;
        }
    }

    /**
     * Parses one mail at a time, because parsing can take many times a mail's size. Returns the step that blocks, which
     * the caller runs outside the lock.
     */
    private synchronized MailHandler.Handover parse(String envelopeSender, List<Mailbox> recipients, Bytes bytes) {
        IncomingMail mail = new IncomingMail(bytes, envelopeSender);
        if (forwards(recipients.get(0)) && !mail.hasPassedSwitch()) {
            return () -> postmaster.orElseThrow().forward(envelopeSender, bytes);
        }
        for (MailHandler handler : handlers) {
            Optional<MailHandler.Handover> handover = handler.parse(mail, gateways);
            if (handover.isPresent()) return handover.get();
        }
        Mailbox sender = mail.sender();
        IncomingMail.Origin origin = mail.origin();
        if (origin == IncomingMail.Origin.AUTOMATIC_REPLY
                || origin == IncomingMail.Origin.MAIL_SYSTEM
                || (sender != null && sender.domain().equals(domain))) {
            gateways.context().observer().dropped(DropReason.LOOP, sender);
            // Refusing an automatic reply would only cause another. But the postmaster's mail must not vanish.
            boolean discards = origin == IncomingMail.Origin.AUTOMATIC_REPLY
                    && recipients.stream().noneMatch(to -> to.local().equals(Recipients.POSTMASTER));
            return () -> discards ? MailVerdict.ACCEPTED : MailVerdict.NOT_FROM_A_PERSON;
        }
        if (sender == null) throw new IllegalArgumentException("its sender is not a plain address");
        GatewayAttachment attachment = gateways.choose(gateways.on(Service.EMAIL), sender);
        // A link listens for a moment before its gateways have started.
        if (attachment == null) return () -> gateways.isEmpty() ? MailVerdict.TRY_LATER : MailVerdict.UNKNOWN_SENDER;
        if (origin == IncomingMail.Origin.PROGRAM
                && !((EmailSettings) attachment.gateway().transport()).acceptsAutomatic()) {
            gateways.drop(attachment, DropReason.LOOP, sender);
            return () -> MailVerdict.NOT_FROM_A_PERSON;
        }
        Bytes content = content(mail, domain, attachment.gateway().textCharset().isPresent());
        Set<Repair> repairs = mail.repairs();
        return () -> handOver(attachment, sender, recipients, content, repairs);
    }

    private static MailVerdict handOver(
            GatewayAttachment attachment,
            Mailbox sender,
            List<Mailbox> recipients,
            Bytes content,
            Set<Repair> repairs) {
        List<RoutingAnswer> answers = new ArrayList<>();
        for (Optional<String> header : recipients.stream()
                .map(to -> LocalParts.header(to.local()))
                .distinct()
                .toList()) {
            RoutingAnswer answer = new RoutingAnswer();
            answers.add(answer);
            Bytes telegram =
                    header.map(it -> withHeader(Bytes.utf8(it), content)).orElse(content);
            attachment.arrive(sender, telegram, 1, repairs, answer);
        }
        if (!answers.stream().allMatch(AttachedGateways::await)) return MailVerdict.TRY_LATER;
        // SMTP has one answer for all recipients.
        DropReason refusal = answers.get(0).refusal();
        return refusal == null || answers.stream().anyMatch(answer -> answer.refusal() == null)
                ? MailVerdict.ACCEPTED
                : MailVerdict.ofDrop(refusal);
    }

    /**
     * Returns the telegram in a mail. That is the body, or the subject if there is no body. If the subject starts with
     * a telegram header and the body does not, the header is put before the body.
     */
    static Bytes content(IncomingMail mail, String domain, boolean isText) {
        Optional<Bytes> attached =
                isText ? Optional.empty() : mail.attachment("").map(IncomingMail.Attachment::bytes);
        Bytes body = attached.orElseGet(() -> Bytes.utf8(mail.text(domain)));
        if (!body.isEmpty() && (HeaderCodec.length(body) > 0 || !mail.subjectHasHeader())) return body;
        Bytes subject = Bytes.utf8(mail.subject());
        if (subject.size() > HeaderCodec.length(subject)) {
            if (body.isEmpty()) return subject;
            return (attached.isPresent()
                            ? subject.slice(0, HeaderCodec.length(subject))
                            : subject.concat(Bytes.of('\n')))
                    .concat(body);
        }
        // If nothing else is left, what was taken for a quote or an attachment must be the message.
        return subject.concat(body.isEmpty() ? Bytes.utf8(mail.anyText()) : body);
    }

    /**
     * Puts the header from the recipient's address first. A reply repeats that header in its subject: drop the repeat.
     */
    private static Bytes withHeader(Bytes header, Bytes content) {
        boolean repeats = content.size() >= header.size()
                && content.slice(0, header.size()).text(ISO_8859_1).equalsIgnoreCase(header.text(ISO_8859_1));
        return header.concat(repeats ? content.drop(header.size()) : content);
    }
}
