package dataswitch.streams.sbd;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Imei;
import dataswitch.protocol.Position;
import dataswitch.protocol.sbd.DirectIp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Parses the mail in which Iridium delivers a satellite unit's session. */
public final class SbdMail {

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("MMM d HH:mm:ss uuuu", Locale.US);
    private static final String DEGREES = "(-?\\d{1,3}(?:\\.\\d{1,12})?)";

    private SbdMail() {}

    /** Throws {@link IllegalArgumentException} with the cause if a required field is missing. */
    public static DirectIp.Mo read(String subject, String text, Bytes attachment, Instant now) {
        return new DirectIp.Mo(
                0,
                new Imei(required("Unit: *(\\d{15})\\b", subject, "IMEI")),
                Integer.parseInt(required("Session Status: *(\\d{1,3})", text, "session status")),
                Integer.parseInt(required("MOMSN: *(\\d{1,5})", text, "MOMSN")),
                0,
                time(text).orElse(now),
                estimate(text),
                attachment);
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

    private static String required(String pattern, String text, String what) {
        return field(pattern, text).orElseThrow(() -> new IllegalArgumentException("Iridium's mail has no " + what));
    }

    private static Optional<String> field(String pattern, String text) {
        return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .findFirst();
    }
}
