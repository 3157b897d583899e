package dataswitch.protocol.lip;

import static dataswitch.protocol.lip.LipField.ACK_REQUESTED;
import static dataswitch.protocol.lip.LipField.ALTITUDE;
import static dataswitch.protocol.lip.LipField.ALTITUDE_TYPE;
import static dataswitch.protocol.lip.LipField.ALTITUDE_UNCERTAINTY;
import static dataswitch.protocol.lip.LipField.ANGLE;
import static dataswitch.protocol.lip.LipField.CONFIDENCE;
import static dataswitch.protocol.lip.LipField.DESCENDING;
import static dataswitch.protocol.lip.LipField.DIRECTION;
import static dataswitch.protocol.lip.LipField.DIRECTION_UNCERTAINTY;
import static dataswitch.protocol.lip.LipField.FLAGS;
import static dataswitch.protocol.lip.LipField.HALF_MAJOR;
import static dataswitch.protocol.lip.LipField.HALF_MINOR;
import static dataswitch.protocol.lip.LipField.MIN_INTERVAL;
import static dataswitch.protocol.lip.LipField.POSITION_ERROR;
import static dataswitch.protocol.lip.LipField.REPORT_TYPE;
import static dataswitch.protocol.lip.LipField.RESULT_CODE;
import static dataswitch.protocol.lip.LipField.SPEED;
import static dataswitch.protocol.lip.LipField.SPEED_UNCERTAINTY;
import static dataswitch.protocol.lip.LipField.UNCERTAINTY;
import static dataswitch.protocol.lip.LipField.VERTICAL_SPEED;
import static dataswitch.protocol.lip.LipField.VERTICAL_UNCERTAINTY;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.lip.LipPdu.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Splits a LIP PDU into its fields. */
public final class LipDecoder {
    /** For each location shape, the fields that follow the position. Shape 0 has no position. */
    private static final List<List<LipField>> SHAPES = List.of(
            List.of(),
            List.of(),
            List.of(UNCERTAINTY),
            List.of(HALF_MAJOR, HALF_MINOR, ANGLE, CONFIDENCE),
            List.of(ALTITUDE_TYPE, ALTITUDE),
            List.of(UNCERTAINTY, ALTITUDE_TYPE, ALTITUDE),
            List.of(HALF_MAJOR, HALF_MINOR, ANGLE, ALTITUDE_TYPE, ALTITUDE, CONFIDENCE),
            List.of(UNCERTAINTY, ALTITUDE_TYPE, ALTITUDE, ALTITUDE_UNCERTAINTY),
            List.of(HALF_MAJOR, HALF_MINOR, ANGLE, ALTITUDE_TYPE, ALTITUDE, ALTITUDE_UNCERTAINTY, CONFIDENCE),
            List.of(
                    LipField.INNER_RADIUS,
                    LipField.OUTER_RADIUS,
                    LipField.START_ANGLE,
                    LipField.STOP_ANGLE,
                    CONFIDENCE),
            List.of(POSITION_ERROR));

    private static final List<List<LipField>> VELOCITIES = List.of(
            List.of(),
            List.of(SPEED),
            List.of(SPEED, SPEED_UNCERTAINTY),
            List.of(SPEED, DESCENDING, VERTICAL_SPEED),
            List.of(SPEED, SPEED_UNCERTAINTY, DESCENDING, VERTICAL_SPEED, VERTICAL_UNCERTAINTY),
            List.of(SPEED, DIRECTION),
            List.of(SPEED, SPEED_UNCERTAINTY, DIRECTION, DIRECTION_UNCERTAINTY),
            List.of(
                    SPEED,
                    SPEED_UNCERTAINTY,
                    DESCENDING,
                    VERTICAL_SPEED,
                    VERTICAL_UNCERTAINTY,
                    DIRECTION,
                    DIRECTION_UNCERTAINTY));

    private static final int ELEMENT_HEADER_BITS = 11;
    private static final int EXTENSION_ELEMENT = 31;

    /** A PDU, and whether a damaged part at its end was left out. */
    record Salvaged(LipPdu pdu, boolean isDamaged) {}

    private final Bytes bytes;
    private final Map<LipField, Integer> fields = new EnumMap<>(LipField.class);
    private int at;
    private boolean hasOverrunElement;

    private LipDecoder(Bytes bytes) {
        this.bytes = bytes;
    }

    /** Throws {@link IllegalArgumentException} with the cause if the bytes are not a readable PDU. */
    public static LipPdu decode(Bytes afterPi) {
        return new LipDecoder(afterPi).pdu();
    }

    /** As {@link #decode}, but a report that ends anywhere after its position keeps the fields that are whole. */
    static Salvaged salvage(Bytes afterPi) {
        LipDecoder decoder = new LipDecoder(afterPi);
        try {
            LipPdu pdu = decoder.pdu();
            return new Salvaged(pdu, decoder.hasOverrunElement);
        } catch (IllegalArgumentException e) {
            if (!decoder.fields.containsKey(LipField.LATITUDE)) throw e;
            Kind kind = decoder.fields.containsKey(LipField.TIME_TYPE)
                    ? Kind.LONG_LOCATION_REPORT
                    : Kind.SHORT_LOCATION_REPORT;
            return new Salvaged(new LipPdu(kind, Collections.unmodifiableMap(decoder.fields), List.of()), true);
        }
    }

    private LipPdu pdu() {
        int type = (int) bits(2);
        if (type > 1) throw new IllegalArgumentException("LIP PDU type " + type + " is reserved");
        if (type == 0) return new LipPdu(shortReport(), Collections.unmodifiableMap(fields), List.of());
        int extension = (int) bits(4);
        Kind kind = switch (extension) {
            case 3 -> longReport();
            case 4 -> Kind.REPORT_ACK;
            default -> bits(1) == 0 ? request(extension) : response(extension);
        };
        if (kind == Kind.REPORT_ACK) bits(8);
        return new LipPdu(kind, Collections.unmodifiableMap(fields), elements());
    }

    private Kind shortReport() {
        read(
                LipField.TIME_ELAPSED,
                LipField.LONGITUDE,
                LipField.LATITUDE,
                POSITION_ERROR,
                SPEED,
                LipField.COARSE_DIRECTION);
        additionalData();
        return Kind.SHORT_LOCATION_REPORT;
    }

    private Kind longReport() {
        int timeType = read(LipField.TIME_TYPE);
        if (timeType == 1) read(LipField.TIME_ELAPSED);
        if (timeType == 2) read(LipField.DAY, LipField.HOUR, LipField.MINUTE, LipField.SECOND);
        if (timeType == 3) throw new IllegalArgumentException("LIP time type 3 is reserved");
        int shape = read(LipField.LOCATION_SHAPE);
        if (shape >= SHAPES.size()) throw new IllegalArgumentException("LIP shape " + shape + " is reserved");
        if (shape > 0) read(LipField.LONGITUDE, LipField.LATITUDE);
        SHAPES.get(shape).forEach(this::read);
        VELOCITIES.get(read(LipField.VELOCITY_TYPE)).forEach(this::read);
        read(ACK_REQUESTED);
        additionalData();
        return Kind.LONG_LOCATION_REPORT;
    }

    private void additionalData() {
        read(read(LipField.DATA_TYPE) == 0 ? LipField.REASON : LipField.USER_DEFINED_DATA);
    }

    private Kind request(int extension) {
        return switch (extension) {
            case 1 -> control(Kind.IMMEDIATE_REPORT_REQUEST, REPORT_TYPE);
            case 5 -> control(Kind.BASIC_PARAMETERS_REQUEST, ACK_REQUESTED, MIN_INTERVAL, REPORT_TYPE);
            case 6 -> control(Kind.ADD_TRIGGER_REQUEST, ACK_REQUESTED, REPORT_TYPE);
            case 7 -> control(Kind.REMOVE_TRIGGER_REQUEST, ACK_REQUESTED);
            case 8 -> Kind.LIST_TRIGGERS_REQUEST;
            case 9 -> Kind.READ_PARAMETERS_REQUEST;
            case 10 -> control(Kind.ENABLE_DISABLE_REQUEST, ACK_REQUESTED, FLAGS);
            default -> throw unknown(extension);
        };
    }

    private Kind response(int extension) {
        return switch (extension) {
            case 5 -> control(Kind.BASIC_PARAMETERS_RESPONSE, RESULT_CODE, FLAGS, MIN_INTERVAL, REPORT_TYPE);
            case 6 -> control(Kind.ADD_TRIGGER_RESPONSE, RESULT_CODE, REPORT_TYPE);
            case 7 -> control(Kind.REMOVE_TRIGGER_RESPONSE, RESULT_CODE);
            case 8 -> control(Kind.LIST_TRIGGERS_RESPONSE, RESULT_CODE, FLAGS, REPORT_TYPE);
            case 9 -> control(Kind.READ_PARAMETERS_RESPONSE, RESULT_CODE, FLAGS, MIN_INTERVAL, REPORT_TYPE);
            case 10 -> control(Kind.ENABLE_DISABLE_RESPONSE, FLAGS);
            default -> throw unknown(extension);
        };
    }

    private static IllegalArgumentException unknown(int extension) {
        return new IllegalArgumentException("the layout of LIP extension " + extension + " is not known");
    }

    private Kind control(Kind kind, LipField... layout) {
        read(layout);
        return kind;
    }

    /**
     * An element that runs past the end of the PDU ends the list but is not an error, because manufacturers differ on
     * extended lengths.
     */
    private List<LipPdu.Element> elements() {
        int end = 8 * bytes.size();
        int lastOne = end - 1;
        while (lastOne >= at && bit(lastOne) == 0) lastOne--;
        List<LipPdu.Element> elements = new ArrayList<>();
        while (at <= lastOne && end - at >= ELEMENT_HEADER_BITS) {
            int id = (int) bits(5);
            int length = (int) bits(6);
            if (id == EXTENSION_ELEMENT) break;
            if (length == 0 && end - at >= 7) length = ((int) bits(7) + 7) * 8;
            hasOverrunElement = length == 0 || length > end - at;
            if (hasOverrunElement) break;
            int kept = Math.min(length, 32);
            elements.add(new LipPdu.Element(id, kept, bits(kept)));
            at += length - kept;
        }
        return List.copyOf(elements);
    }

    private void read(LipField... layout) {
        for (LipField field : layout) read(field);
    }

    private int read(LipField field) {
        int code = (int) bits(field.bits());
        fields.put(field, code);
        return code;
    }

    private long bits(int count) {
        if (at + count > 8 * bytes.size()) throw new IllegalArgumentException("the LIP PDU is cut short");
        long value = 0;
        for (int i = 0; i < count; i++) value = value << 1 | bit(at++);
        return value;
    }

    private int bit(int index) {
        return (bytes.at(index / 8) >> (7 - index % 8)) & 1;
    }
}
