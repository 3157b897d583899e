package dataswitch.streams.sbd;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Imei;
import dataswitch.protocol.Position;
import dataswitch.protocol.Repair;
import dataswitch.protocol.sbd.DirectIp;
import dataswitch.streams.mail.IncomingMail;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Parses the mail in which Iridium delivers a satellite unit's session. */
public final class SbdMail {

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("MMM d HH:mm:ss uuuu", Locale.US);
    private static final String DEGREES = "(-?\\d{1,3}(?:\\.\\d{1,12})?)";

    private SbdMail() {}

    /** Throws {@link IllegalArgumentException} with the cause if the mail names no unit, or has lost its payload. */
    public static DirectIp.Mo read(IncomingMail mail, Instant now) {
        String text = mail.wholeText();
        Optional<IncomingMail.Attachment> file = mail.attachment(".sbd");
        String fileName = file.map(IncomingMail.Attachment::name).orElse("");
        Bytes payload = file.map(IncomingMail.Attachment::bytes).orElse(Bytes.EMPTY);
        Optional<String> imei = field("Unit: *(\\d{15})\\b", mail.subject());
        Optional<Integer> status = field("Session Status: *(\\d{1,3})", text).map(Integer::valueOf);
        Optional<String> momsn = field("MOMSN: *(\\d{1,5})", text);
        Optional<Integer> size = field("Size \\(bytes\\): *(\\d{1,9})", text).map(Integer::valueOf);
        // Iridium's notices about messages to a unit have no status either, and must not become telegrams.
        if (status.isEmpty() && (payload.isEmpty() || !fileName.matches("(?i)\\d{15}_\\d+\\.sbd"))) {
            throw new IllegalArgumentException("Iridium's mail has no session status");
        }
        Set<Repair> repairs = EnumSet.noneOf(Repair.class);
        repairs.addAll(mail.repairs());
        if (imei.isEmpty() || status.isEmpty() || momsn.isEmpty() || size.orElse(payload.size()) != payload.size()) {
            repairs.add(Repair.REPAIRED_STRUCTURE);
        }
        // The attachment is named IMEI_MOMSN.sbd.
        DirectIp.Mo session = new DirectIp.Mo(
                0,
                new Imei(imei.or(() -> field("^(\\d{15})_", fileName))
                        .orElseThrow(() -> new IllegalArgumentException("Iridium's mail has no IMEI"))),
                status.orElse(0),
                momsn.or(() -> field("^\\d{15}_(\\d{1,6})\\.", fileName))
                        .map(Integer::valueOf)
                        .orElse(DirectIp.Mo.NO_MOMSN),
                0,
                time(text).orElse(now),
                estimate(text),
                payload,
                repairs);
        if (session.succeeded() && payload.isEmpty() && size.orElse(0) > 0) {
            throw new IllegalArgumentException("Iridium's mail has lost its attachment, perhaps to a virus filter");
        }
        return session;
    }

    private static Optional<Instant> time(String text) {
        try {
            return field("\\(UTC\\): *\\w{3} +(\\w{3} +\\d+ [\\d:]{8} 2\\d{3})", text)
                    .map(it ->
                            LocalDateTime.parse(it.replaceAll(" +", " "), TIME).toInstant(ZoneOffset.UTC));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private static Optional<DirectIp.Estimate> estimate(String text) {
        Optional<Double> latitude =
                field("Lat *= *" + DEGREES, text).map(Double::valueOf).filter(it -> Math.abs(it) <= 90);
        Optional<Double> longitude =
                field("Long *= *" + DEGREES, text).map(Double::valueOf).filter(it -> Math.abs(it) <= 180);
        return field("CEPradius *= *(\\d{1,9})", text)
                .filter(radius -> latitude.isPresent() && longitude.isPresent())
                .map(radius -> new DirectIp.Estimate(
                        new Position(latitude.orElseThrow(), longitude.orElseThrow()), Long.parseLong(radius)));
    }

    private static Optional<String> field(String pattern, String text) {
        return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .findFirst();
    }
}
