package dataswitch.streams.mail;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Repair;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.InternetAddress;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A received mail, parsed as tolerantly as a mail program would parse it. Its methods throw {@link
 * IllegalArgumentException} with the cause if the mail is over a limit.
 */
public final class IncomingMail {
    private static final String REPLY = "re|aw|sv|antw|vs|odp|res|rif|r|ynt|vá|отв|ответ|回复|答复|回覆";
    /** "VS" forwards in Danish and Norwegian, but replies in Finnish. Before a telegram's header it is a reply. */
    private static final String FORWARD = "fwd?|wg|vb|vl|vs(?! ?: *<)|tr|rv|enc|i|pd|doorst|转发|轉寄";

    private static final Pattern REPLY_SUBJECT = subjectStart(REPLY);
    private static final Pattern FORWARD_SUBJECT = subjectStart(FORWARD);
    /** The rarer prefixes could be words of the text, so they are removed only before a telegram's header. */
    private static final Pattern PREFIXES = Pattern.compile("(?iu)^(((" + REPLY + "|" + FORWARD
            + ")(\\[\\d+])? ?[:：] *){1,20}(?=<[^ <>]+ \\d+>)|((re|aw|sv|antw|fwd?|wg) ?: *){1,20})");

    /** Who or what has sent a mail. */
    enum Origin {
        PERSON,
        /** A program, such as an alarm system. */
        PROGRAM,
        /** A mailing list, a bulk mailer or a mail server. Its mail could be an answer to the switch's own. */
        MAIL_SYSTEM,
        /** A bounce, a notice of a delay, an out-of-office reply or the switch's own mail. */
        AUTOMATIC_REPLY
    }

    private final Set<Repair> repairs = EnumSet.noneOf(Repair.class);
    private final MimePart message;
    private final String envelopeSender;

    IncomingMail(Bytes bytes, String envelopeSender) {
        this.message = MimeParser.parse(bytes, repairs);
        this.envelopeSender = envelopeSender;
    }

    /** A server may have put a tag such as [EXTERNAL] first. */
    private static Pattern subjectStart(String prefixes) {
        return Pattern.compile("(?iu)(\\[[^]]{1,30}] *)?(" + prefixes + ")(\\[\\d+])? ?[:：]");
    }

    /** Returns the repairs that were needed for what has been read so far. */
    public Set<Repair> repairs() {
        return Set.copyOf(repairs);
    }

    /** Returns the address in From, where a reply would go, or else the envelope's sender. Null if neither is valid. */
    public @Nullable Mailbox sender() {
        String from = message.header("from");
        Optional<Mailbox> author = firstMailbox(from);
        if (author.isEmpty() && !from.isEmpty()) repairs.add(Repair.REPAIRED_ADDRESS);
        return author.orElseGet(() -> Mailbox.parse(envelopeSender));
    }

    /** Takes the first valid address, because an unquoted comma in a name splits one author into two. */
    private static Optional<Mailbox> firstMailbox(String header) {
        try {
            return Stream.of(InternetAddress.parseHeader(header, false))
                    .flatMap(address -> Stream.ofNullable(Mailbox.parse(address.getAddress())))
                    .findFirst();
        } catch (MessagingException e) {
            return Optional.empty();
        }
    }

    Origin origin() {
        String submitted = message.header("auto-submitted");
        boolean isAutomatic = !submitted.matches("(?is)|no\\b.*");
        if (message.declaredType().equals("multipart/report")
                || submitted.matches("(?is)auto-(replied|notified).*")
                || message.header("precedence").equalsIgnoreCase("auto_reply")
                || hasPassedSwitch()
                || Stream.of("x-autoreply", "x-autorespond")
                        .anyMatch(name -> !message.header(name).isEmpty())
                || (isAutomatic && !message.header("in-reply-to").isEmpty())) {
            return Origin.AUTOMATIC_REPLY;
        }
        if (envelopeSender.matches("(?i)|(mailer-daemon|postmaster)@.*")
                || message.header("precedence").matches("(?i)bulk|junk|list")) {
            return Origin.MAIL_SYSTEM;
        }
        return isAutomatic ? Origin.PROGRAM : Origin.PERSON;
    }

    boolean hasPassedSwitch() {
        return message.header("x-loop").contains(SmartHost.LOOP_MARK);
    }

    /** Returns the subject without "Re:" and the like. */
    public String subject() {
        return PREFIXES.matcher(wholeSubject(repairs)).replaceFirst("");
    }

    /** Whether the subject starts with a telegram's header. Asking this counts no repair. */
    boolean subjectHasHeader() {
        String subject =
                PREFIXES.matcher(wholeSubject(EnumSet.noneOf(Repair.class))).replaceFirst("");
        return HeaderCodec.length(Bytes.utf8(subject)) > 0;
    }

    private String wholeSubject(Set<Repair> noted) {
        String bodyCharset = message.leaves()
                .findFirst()
                .map(part -> part.parameter("charset"))
                .orElse("");
        return EncodedWords.decode(message.header("subject"), bodyCharset, noted)
                .strip();
    }

    /** Returns the text that the author wrote, without the signature and quoted mail. A forwarded mail stays whole. */
    String text(String ownDomain) {
        String subject = wholeSubject(EnumSet.noneOf(Repair.class));
        if (FORWARD_SUBJECT.matcher(subject).lookingAt()) return wholeText();
        boolean isReply = !message.header("in-reply-to").isEmpty()
                || !message.header("references").isEmpty()
                || REPLY_SUBJECT.matcher(subject).lookingAt();
        return new MailBody(MailBody.shownParts(message), repairs).ownWords(ownDomain, isReply);
    }

    public String wholeText() {
        return new MailBody(MailBody.shownParts(message), repairs).whole();
    }

    /** Returns the whole text, or else that of the attached text files. Gateways from MMS attach their text. */
    String anyText() {
        String shown = wholeText();
        if (!shown.isEmpty()) return shown;
        return new MailBody(message.leaves().filter(MailBody::isProse).toList(), repairs).whole();
    }

    /**
     * An attached file.
     *
     * @param name the empty string if it has none
     * @param bytes with no charset conversion
     */
    public record Attachment(String name, Bytes bytes) {}

    /** Returns the first attachment whose name has this ending, or else the first attachment. */
    public Optional<Attachment> attachment(String ending) {
        List<MimePart> files = message.leaves()
                .filter(part ->
                        part.isAttached() || part.hasFileName() || !part.type().startsWith("text/"))
                .toList();
        return Stream.concat(
                        files.stream()
                                .filter(part ->
                                        part.fileName().toLowerCase(Locale.ROOT).endsWith(ending)),
                        files.stream())
                .findFirst()
                .map(part -> new Attachment(part.fileName(), part.bytes(repairs)));
    }
}
