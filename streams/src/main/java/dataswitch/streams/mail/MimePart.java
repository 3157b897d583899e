package dataswitch.streams.mail;

import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import jakarta.mail.internet.ContentType;
import jakarta.mail.internet.ParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A mail, or one of its parts.
 *
 * @param headers unfolded, by their names in lower case, with one character for each byte
 * @param content as it was sent, in its transfer encoding
 * @param children the parts of a multipart, or the mail inside a message/rfc822 that is shown inline
 */
record MimePart(Map<String, String> headers, Bytes content, List<MimePart> children) {
    private static final Pattern TYPE = Pattern.compile("\"?([\\w.+-]+) ?/ ?([\\w.+-]+)");

    /** Returns the empty string if there is no such header. */
    String header(String name) {
        return headers.getOrDefault(name, "");
    }

    /** Returns the type in lower case. A part without a valid type, or a multipart without parts, is plain text. */
    String type() {
        String declared = declaredType();
        return declared.startsWith("multipart/") && children.isEmpty() ? "text/plain" : declared;
    }

    String declaredType() {
        Matcher type = TYPE.matcher(header("content-type"));
        return type.lookingAt() ? (type.group(1) + "/" + type.group(2)).toLowerCase(Locale.ROOT) : "text/plain";
    }

    /** Returns a parameter of the Content-Type, or the empty string. */
    String parameter(String name) {
        String header = header("content-type");
        try {
            return requireNonNullElse(new ContentType(header).getParameter(name), "");
        } catch (ParseException e) {
            return looseParameter(header, name); // Senders leave out quotes and semicolons.
        }
    }

    private static String looseParameter(String header, String name) {
        Matcher value = Pattern.compile("(?i)\\b" + name + " ?= ?(?:\"([^\"]*)\"|\"?([^;\\s]*))")
                .matcher(header);
        return value.find() ? requireNonNullElse(value.group(1), value.group(2)) : "";
    }

    /** Returns the empty string if the part has no name. */
    String fileName() {
        String name = looseParameter(header("content-disposition"), "filename");
        return name.isEmpty() ? parameter("name") : name;
    }

    /** Whether a mail program would show the part as a file, and not within the text. */
    boolean isAttached() {
        String disposition = header("content-disposition").toLowerCase(Locale.ROOT);
        return disposition.startsWith("attachment") || (hasFileName() && !disposition.startsWith("inline"));
    }

    boolean hasFileName() {
        return header("content-disposition").toLowerCase(Locale.ROOT).contains("filename");
    }

    /** Returns this part if it is no multipart, and otherwise all such parts within it. */
    Stream<MimePart> leaves() {
        return type().startsWith("multipart/") ? children.stream().flatMap(MimePart::leaves) : Stream.of(this);
    }

    Bytes bytes(Set<Repair> repairs) {
        return TransferEncodings.decode(
                content, header("content-transfer-encoding"), type().startsWith("text/"), repairs);
    }
}
