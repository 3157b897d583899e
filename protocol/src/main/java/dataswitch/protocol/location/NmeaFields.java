package dataswitch.protocol.location;

import dataswitch.protocol.Position;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.YearMonth;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/** Reads the fields of one sentence. Only the position must be right: any other odd field counts as empty. */
final class NmeaFields {
    private static final double KMH_PER_KNOT = 1.852;
    private static final OptionalDouble NONE = OptionalDouble.empty();

    /** GPS time starts in this year, which is also the year of a receiver that does not know the date yet. */
    private static final int FIRST_YEAR = 1980;

    private final String[] fields;
    private final boolean reachesChecksum;
    private boolean hasOddField;

    NmeaFields(String body, boolean reachesChecksum) {
        this.fields = body.toUpperCase(Locale.ROOT).split(",", -1);
        this.reachesChecksum = reachesChecksum;
    }

    /** {@code RMC,time,status,lat,N,lon,E,knots,course,date} */
    NmeaSentence rmc() {
        OptionalDouble speedKmh =
                number(7, 0, 50_000).stream().map(knots -> knots * KMH_PER_KNOT).findAny();
        OptionalDouble heading = number(8, 0, 360);
        boolean hasFix = at(2).equals("A") || at(2).equals("D");
        return sentence(3, 10, hasFix, time(1), date(9), place -> new Fix(place, NONE, NONE, speedKmh, heading));
    }

    /**
     * {@code GGA,time,lat,N,lon,E,quality,satellites,hdop,altitude}. In place of the quality, GNS has a letter for each
     * satellite system, which is N for no fix.
     */
    NmeaSentence ggaOrGns() {
        OptionalDouble altitudeM = number(9, -100_000, 10_000_000);
        boolean hasFix = at(6).isEmpty() || at(6).chars().anyMatch(c -> c != '0' && c != 'N');
        return sentence(2, 7, hasFix, time(1), Optional.empty(), place -> new Fix(place, NONE, altitudeM, NONE, NONE));
    }

    /** {@code GLL,lat,N,lon,E,time,status}. Old units end it after the position. */
    NmeaSentence gll() {
        return sentence(1, 5, !at(6).equals("V"), time(5), Optional.empty(), Fix::at);
    }

    private NmeaSentence sentence(
            int positionIndex,
            int fewestFields,
            boolean hasFix,
            Optional<LocalTime> time,
            Optional<LocalDate> date,
            Function<Position, Fix> fixAt) {
        if (fields.length < positionIndex + 4) return new NmeaSentence.Damaged("the sentence is cut short");
        Optional<Fix> fix = Optional.empty();
        if (hasFix && !at(positionIndex).isEmpty()) {
            double latitude = degrees(positionIndex, "N", "S");
            double longitude = degrees(positionIndex + 2, "E", "W");
            if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
                return new NmeaSentence.Damaged("the position is not degrees, minutes and a hemisphere");
            }
            fix = Optional.of(new Position(latitude, longitude))
                    .filter(it -> !it.isNullIsland())
                    .map(fixAt);
        }
        NmeaSentence.Condition condition = !reachesChecksum && fields.length < fewestFields
                ? NmeaSentence.Condition.CUT_OFF
                : hasOddField ? NmeaSentence.Condition.ODD_FIELD : NmeaSentence.Condition.SOUND;
        return new NmeaSentence.Located(time, date, fix, condition);
    }

    /** Degrees and minutes are written as one number: 4807.038 is 48 degrees and 7.038 minutes. NaN if they are not. */
    private double degrees(int index, String positive, String negative) {
        double value = Decimals.parseOrNaN(at(index));
        String side = at(index + 1);
        if (value < 0 || value % 100 >= 60 || !(side.equals(positive) || side.equals(negative))) return Double.NaN;
        return (Math.floor(value / 100) + value % 100 / 60) * (side.equals(positive) ? 1 : -1);
    }

    private Optional<LocalTime> time(int index) {
        if (at(index).isEmpty()) return Optional.empty();
        int hhmmss = sixDigits(at(index));
        int hour = hhmmss / 10_000;
        int minute = hhmmss / 100 % 100;
        int second = hhmmss % 100;
        if (hhmmss < 0 || hour > 23 || minute > 59 || second > 60) return odd();
        return Optional.of(LocalTime.of(hour, minute, Math.min(second, 59))); // 60 is a leap second.
    }

    private Optional<LocalDate> date(int index) {
        if (at(index).isEmpty()) return Optional.empty();
        int ddmmyy = at(index).length() == 6 ? sixDigits(at(index)) : -1;
        int month = ddmmyy / 100 % 100;
        if (month < 1 || month > 12) return odd();
        YearMonth yearMonth = YearMonth.of(FIRST_YEAR + Math.floorMod(ddmmyy - FIRST_YEAR, 100), month);
        if (yearMonth.getYear() == FIRST_YEAR || !yearMonth.isValidDay(ddmmyy / 10_000)) return odd();
        return Optional.of(yearMonth.atDay(ddmmyy / 10_000));
    }

    /** Returns the number that the text starts with, or -1. */
    private static int sixDigits(String text) {
        boolean isNumber = text.length() >= 6 && text.chars().limit(6).allMatch(c -> c >= '0' && c <= '9');
        return isNumber ? Integer.parseInt(text, 0, 6, 10) : -1;
    }

    private OptionalDouble number(int index, double min, double max) {
        if (at(index).isEmpty()) return NONE;
        double value = Decimals.parseOrNaN(at(index));
        // No sentence ends with one of these numbers, so there it may have lost digits.
        boolean isWhole = reachesChecksum || index < fields.length - 1;
        if (isWhole && value >= min && value <= max) return OptionalDouble.of(value);
        hasOddField = true;
        return NONE;
    }

    private <T> Optional<T> odd() {
        hasOddField = true;
        return Optional.empty();
    }

    private String at(int index) {
        return index < fields.length ? fields[index].trim() : "";
    }
}
