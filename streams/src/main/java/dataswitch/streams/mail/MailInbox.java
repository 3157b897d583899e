package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.config.transport.mail.EmailSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Service;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.link.GatewayAttachment;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;

/** Turns each mail into telegrams. Any thread may use it. */
record MailInbox(String domain, AttachedGateways gateways, List<MailHandler> handlers) {
    private static final Session PARSING = Session.getInstance(new Properties());

    /**
     * Blocks until the gateway has answered. Returns false if the sending server should try again, and true if the mail
     * was accepted or dropped permanently.
     */
    boolean accept(String envelopeSender, List<Mailbox> recipients, byte[] bytes) {
        try {
            return parse(envelopeSender, recipients, bytes).run();
        } catch (MessagingException | IOException e) {
            gateways.malformed("its MIME structure or encoding is broken");
        } catch (IllegalArgumentException e) {
            gateways.malformed(e.getMessage());
        }
        return true;
    }

    /**
     * Parses one mail at a time, because parsing can take many times a mail's size. Returns the step that blocks, which
     * the caller runs outside the lock.
     */
    private synchronized MailHandler.Handover parse(String envelopeSender, List<Mailbox> recipients, byte[] bytes)
            throws MessagingException, IOException {
        IncomingMail mail = new IncomingMail(PARSING, bytes, envelopeSender);
        for (MailHandler handler : handlers) {
            Optional<MailHandler.Handover> handover = handler.parse(mail, gateways);
            if (handover.isPresent()) return handover.get();
        }
        Mailbox sender = mail.sender();
        if (mail.couldCauseLoop() || (sender != null && sender.domain().equals(domain))) {
            gateways.context().observer().dropped(DropReason.LOOP, sender);
            return () -> true;
        }
        if (sender == null) throw new IllegalArgumentException("its sender is not a plain address");
        GatewayAttachment attachment = gateways.choose(gateways.on(Service.EMAIL), sender);
        if (attachment == null) return () -> true;
        if (mail.isAutomatic() && !((EmailSettings) attachment.gateway().transport()).acceptsAutomatic()) {
            gateways.drop(attachment, DropReason.LOOP, sender);
            return () -> true;
        }
        Bytes content = content(mail, attachment.gateway().textCharset().isPresent());
        return () -> handOver(attachment, sender, recipients, content);
    }

    private static boolean handOver(
            GatewayAttachment attachment, Mailbox sender, List<Mailbox> recipients, Bytes content) {
        List<CompletableFuture<Boolean>> answers = new ArrayList<>();
        for (Optional<String> header : recipients.stream()
                .map(to -> LocalParts.header(to.local()))
                .distinct()
                .toList()) {
            CompletableFuture<Boolean> accepted = new CompletableFuture<>();
            answers.add(accepted);
            attachment.arrive(
                    sender,
                    header.map(it -> withHeader(Bytes.utf8(it), content)).orElse(content),
                    accepted);
        }
        return answers.stream().allMatch(AttachedGateways::await);
    }

    /**
     * Returns the telegram in a mail. That is the body, or the subject if there is no body. If the subject starts with
     * a telegram header and the body does not, the header is put before the body.
     */
    private static Bytes content(IncomingMail mail, boolean isText) throws MessagingException, IOException {
        Bytes subject = Bytes.utf8(mail.subject());
        Optional<Bytes> attached = isText ? Optional.empty() : mail.attachment();
        Bytes body = attached.isPresent() ? attached.get() : Bytes.utf8(mail.text());
        if (body.isEmpty()) return subject;
        if (!(HeaderCodec.split(subject) instanceof HeaderCodec.Split start)
                || HeaderCodec.split(body) instanceof HeaderCodec.Split) {
            return body;
        }
        Bytes header = subject.slice(0, subject.size() - start.body().size());
        return (start.body().isEmpty() || attached.isPresent() ? header : subject.concat(Bytes.of('\n'))).concat(body);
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
