package dataswitch.loadtest.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.protocol.Position;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The contents by which a fleet's telegrams are known again. */
final class Marks {
    /** The mark of an emergency that was raised by a status, whose event has no position. */
    static final String NO_POSITION = "";

    private static final Pattern IN_TEXT = Pattern.compile("#([0-9a-z]+-\\d+) ");
    private static final String WORDS = " This is a load test. No action is needed.";

    /** Differs between runs, so that a text which is left over from an earlier run is not taken for one of this run. */
    private final String run = Integer.toString(ThreadLocalRandom.current().nextInt(1 << 25), 36);

    private long texts;

    String nextText() {
        return run + "-" + ++texts;
    }

    static String text(String mark) {
        return "#" + mark + WORDS;
    }

    /** Returns the mark in a text, or an empty string. */
    static String ofText(String text) {
        Matcher mark = IN_TEXT.matcher(text);
        return mark.find() ? mark.group(1) : "";
    }

    /** A source header may stand before the text. */
    static boolean isIntact(String text) {
        return text.endsWith(text(ofText(text)));
    }

    static String of(Position position) {
        return Long.toString(LipRadio.coded(position), 36);
    }

    static String ofPositionIn(JsonNode item) {
        JsonNode latitude = item.path("latitude");
        return latitude.isNumber()
                ? of(new Position(latitude.asDouble(), item.path("longitude").asDouble()))
                : NO_POSITION;
    }
}
