package dataswitch.protocol.location;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import java.time.Instant;
import java.time.LocalTime;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The handler for NMEA 0183. It reads the RMC, GGA, GNS and GLL sentences of any talker, with or without the coding
 * byte of PI 3 and PI 131 in front.
 */
public final class NmeaHandler implements LocationHandler {
    @Override
    public String name() {
        return "nmea";
    }

    /**
     * Sentences with the same time make one report. Other kinds of sentence are skipped. So are noise and damaged
     * sentences, unless the telegram then holds no report.
     */
    @Override
    public Reading read(Bytes telegram, Instant arrived) {
        String text = text(telegram);
        Findings findings = new Findings();
        for (int start = 0; start < text.length(); ) {
            int end = endOfSentence(text, start);
            String piece = text.substring(start, end).trim();
            if (!piece.isEmpty()) findings.add(NmeaSentence.parse(piece));
            start = end;
        }
        return findings.reading(arrived);
    }

    /** Units leave out line ends, so a sentence also ends after its checksum, and at the start of the next. */
    private static int endOfSentence(String text, int start) {
        for (int at = start + 1; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c == '\r' || c == '\n' || c == '$' || c == '!') return at;
            if (c == '*'
                    && at + 2 < text.length()
                    && HexFormat.isHexDigit(text.charAt(at + 1))
                    && HexFormat.isHexDigit(text.charAt(at + 2))) {
                return at + 3;
            }
        }
        return text.length();
    }

    /** Returns the telegram as text, without its coding byte, which is 0 for NMEA. */
    public static String text(Bytes telegram) {
        return (!telegram.isEmpty() && telegram.at(0) == 0 ? telegram.drop(1) : telegram).text(ISO_8859_1);
    }

    /** Returns whether the checksum is correct, or empty if the sentence has no checksum. */
    public static Optional<Boolean> checksumHolds(String sentence) {
        int star = sentence.lastIndexOf('*');
        if (star < 0) return Optional.empty();
        String sum = NmeaSentence.checksumOf(sentence.substring(sentence.startsWith("$") ? 1 : 0, star));
        return Optional.of(sum.equalsIgnoreCase(sentence.substring(star + 1)));
    }

    /** What the sentences of one telegram have said so far. */
    private static final class Findings {
        private final Map<Optional<LocalTime>, NmeaSentence.Located> byTime = new LinkedHashMap<>();
        private NmeaSentence.@Nullable Located cutOff;
        private @Nullable String firstFault;
        private boolean hasSentence;
        private boolean isRepaired;

        void add(NmeaSentence sentence) {
            hasSentence = true;
            if (sentence instanceof NmeaSentence.Damaged damaged) {
                firstFault = requireNonNullElse(firstFault, damaged.cause());
                isRepaired = true;
            } else if (sentence instanceof NmeaSentence.Located located) {
                isRepaired |= located.condition() != NmeaSentence.Condition.SOUND;
                if (located.condition() == NmeaSentence.Condition.CUT_OFF) cutOff = located;
                else byTime.merge(located.time(), located, NmeaSentence.Located::with);
            }
        }

        Reading reading(Instant arrived) {
            if (!hasSentence) return new Reading.Unreadable("there is no sentence");
            // Nothing vouches for a sentence that is cut off, so it counts only if there is no other.
            if (byTime.isEmpty() && cutOff != null) byTime.put(cutOff.time(), cutOff);
            if (byTime.isEmpty() && firstFault != null) return new Reading.Unreadable(firstFault);
            Reading.Reports reports = new Reading.Reports(byTime.values().stream()
                    .map(sentence -> LocationReport.of(sentence.instant(arrived), sentence.fix(), Reason.UNKNOWN))
                    .toList());
            return isRepaired ? reports.withRepair(Repair.SKIPPED_PART) : reports;
        }
    }
}
