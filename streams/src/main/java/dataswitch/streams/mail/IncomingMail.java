package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Texts;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.internet.MimePart;
import jakarta.mail.internet.MimePartDataSource;
import jakarta.mail.internet.MimeUtility;
import jakarta.mail.util.SharedByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A received mail, parsed as tolerantly as a mail program would parse it. */
public final class IncomingMail {
    private static final int MAX_DEPTH = 8;
    private static final int MAX_PARTS = 200;
    /** The limit for the headers of all parts together. */
    private static final int MAX_HEADER_BYTES = 256 << 10;

    private static final Pattern REPLY_PREFIXES = Pattern.compile("(?i)^((re|aw|sv|antw|fwd?|wg) ?: *){1,20}");

    private final MimeMessage message;
    private final String envelopeSender;
    private final List<MimePart> leaves = new ArrayList<>();
    private int partCount = 1;
    private int headerBytes;

    IncomingMail(Session session, byte[] bytes, String envelopeSender) throws MessagingException, IOException {
        this.message = new MimeMessage(session, withHeadersCounted(new SharedByteArrayInputStream(bytes)));
        this.envelopeSender = envelopeSender;
        collect(message, 0);
    }

    private void collect(MimePart part, int depth) throws MessagingException, IOException {
        if (depth > MAX_DEPTH) throw new IllegalArgumentException("its parts nest over " + MAX_DEPTH + " deep");
        if (!part.isMimeType("multipart/*")) {
            leaves.add(part);
            return;
        }
        MimeMultipart inner = new MimeMultipart(new MimePartDataSource(part)) {
            // Count the parts here, because the library creates all of them before it reports their number.
            @Override
            protected MimeBodyPart createMimeBodyPart(InputStream content) throws MessagingException {
                if (++partCount > MAX_PARTS) throw new IllegalArgumentException("it has over " + MAX_PARTS + " parts");
                return super.createMimeBodyPart(withHeadersCounted(content));
            }
        };
        for (int i = 0; i < inner.getCount(); i++) collect((MimePart) inner.getBodyPart(i), depth + 1);
    }

    /** Checks the size of the headers before they are parsed, because the library has no limit on them. */
    private InputStream withHeadersCounted(InputStream part) throws MessagingException {
        try {
            part.mark(MAX_HEADER_BYTES + 1);
            int lineBytes = 0;
            for (int c = part.read(); c >= 0 && (c != '\n' || lineBytes > 0); c = part.read()) {
                if (++headerBytes > MAX_HEADER_BYTES) {
                    throw new IllegalArgumentException("its headers are over 256 KiB");
                }
                if (c != '\r') lineBytes = c == '\n' ? 0 : lineBytes + 1;
            }
            part.reset();
            return part;
        } catch (IOException e) {
            throw new MessagingException("a part cannot be read", e);
        }
    }

    /** Returns the address in From, where a reply would go, or else the envelope's sender. Null if neither is valid. */
    public @Nullable Mailbox sender() {
        try {
            // Take the first valid address, because an unquoted comma in a name splits one author into two.
            return Stream.concat(
                            Stream.of(InternetAddress.parseHeader(header("From"), false))
                                    .map(InternetAddress::getAddress),
                            Stream.of(envelopeSender))
                    .flatMap(address -> Stream.ofNullable(Mailbox.parse(address)))
                    .findFirst()
                    .orElse(null);
        } catch (MessagingException e) {
            return Mailbox.parse(envelopeSender);
        }
    }

    /**
     * Whether this is a bounce, an out-of-office reply, list mail or the switch's own mail. Replying could start a
     * loop.
     */
    boolean couldCauseLoop() throws MessagingException {
        return envelopeSender.isEmpty()
                || envelopeSender.matches("(?i)(mailer-daemon|postmaster)@.*")
                || message.isMimeType("multipart/report")
                || header("Auto-Submitted").matches("(?is)auto-(replied|notified).*")
                || header("Precedence").matches("(?i)auto_reply|bulk|junk|list")
                || header("X-Loop").contains(SmartHost.LOOP_MARK)
                || Stream.of("X-Autoreply", "X-Autorespond")
                        .anyMatch(name -> !header(name).isEmpty())
                || (isAutomatic() && !header("In-Reply-To").isEmpty());
    }

    boolean isAutomatic() {
        return !header("Auto-Submitted").matches("(?is)|no\\b.*");
    }

    public String subject() throws MessagingException {
        String raw = header("Subject");
        // The library reads eight-bit headers as Latin-1, but they are nearly always UTF-8.
        String subject = MimeUtility.unfold(decodeGuessingCharset(Bytes.wrap(raw.getBytes(ISO_8859_1))));
        return REPLY_PREFIXES.matcher(decodedWords(subject).strip()).replaceFirst("");
    }

    private static String decodedWords(String header) {
        for (String attempt :
                List.of(header, header.replaceAll("=\\?[\\w.:-]{1,40}(\\?[bBqQ]\\?)", "=?windows-1252$1"))) {
            try {
                return MimeUtility.decodeText(attempt);
            } catch (java.io.UnsupportedEncodingException e) {
                // The next attempt guesses the charset.
            }
        }
        return header;
    }

    /** Returns the text that the author wrote, without the signature and quoted mail. */
    String text() throws MessagingException, IOException {
        String plain = MailText.ofPlain(wholeText());
        Optional<MimePart> html = inline("text/html").stream().findFirst();
        return plain.isEmpty() && html.isPresent() ? MailText.ofHtml(decoded(html.get())) : plain;
    }

    public String wholeText() throws MessagingException, IOException {
        // A mail has several text parts if a picture is in the middle of the text.
        StringJoiner text = new StringJoiner("\n");
        for (MimePart part : inline("text/plain")) {
            text.add(
                    parameter(part, "format").equalsIgnoreCase("flowed")
                            ? MailText.unflowed(
                                    decoded(part), parameter(part, "delsp").equalsIgnoreCase("yes"))
                            : decoded(part));
        }
        return text.toString();
    }

    /** Returns the bytes of the first attachment, with no charset conversion. */
    public Optional<Bytes> attachment() throws MessagingException, IOException {
        for (MimePart part : leaves) {
            if (isAttached(part) || !part.isMimeType("text/*")) return Optional.of(bytes(part));
        }
        return Optional.empty();
    }

    private List<MimePart> inline(String type) throws MessagingException {
        List<MimePart> found = new ArrayList<>();
        for (MimePart part : leaves) {
            if (part.isMimeType(type) && !isAttached(part)) found.add(part);
        }
        return found;
    }

    private static boolean isAttached(MimePart part) throws MessagingException {
        return String.valueOf(part.getHeader("Content-Disposition", null))
                .matches("(?is)\\s*attachment.*|.*filename.*");
    }

    /** Guesses the charset if the declared charset is unknown, is Latin-1, or does not fit the bytes. */
    private static String decoded(MimePart part) throws MessagingException, IOException {
        Bytes bytes = bytes(part);
        String name = MimeUtility.javaCharset(parameter(part, "charset"));
        String text = null;
        if (name.matches("\\w[\\w.:+-]*")
                && Charset.isSupported(name)
                && !Charset.forName(name).equals(ISO_8859_1)) {
            text = Texts.decode(bytes, Charset.forName(name));
        }
        return text != null ? text : decodeGuessingCharset(bytes);
    }

    private static String decodeGuessingCharset(Bytes bytes) {
        return requireNonNullElse(Texts.decode(bytes, UTF_8), bytes.text(Charset.forName("windows-1252")));
    }

    private static Bytes bytes(MimePart part) throws MessagingException, IOException {
        String encoding = String.valueOf(part.getEncoding()).toLowerCase(Locale.ROOT);
        try (InputStream raw = part instanceof MimeMessage whole
                ? whole.getRawInputStream()
                : ((MimeBodyPart) part).getRawInputStream()) {
            // Use the JDK's Base64 decoder, which accepts missing padding.
            return Bytes.wrap(
                    switch (encoding) {
                        case "base64" -> Base64.getMimeDecoder().decode(raw.readAllBytes());
                        case "quoted-printable", "uuencode", "x-uuencode" ->
                            MimeUtility.decode(raw, encoding).readAllBytes();
                        default -> raw.readAllBytes();
                    });
        }
    }

    private static String parameter(MimePart part, String name) {
        try {
            return requireNonNullElse(
                    new jakarta.mail.internet.ContentType(part.getContentType()).getParameter(name), "");
        } catch (MessagingException e) {
            return "";
        }
    }

    private String header(String name) {
        try {
            return requireNonNullElse(message.getHeader(name, ","), "").strip();
        } catch (MessagingException e) {
            return "";
        }
    }
}
