package dataswitch.node.decode;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import dataswitch.protocol.lip.LipControl;
import dataswitch.protocol.lip.LipDecoder;
import dataswitch.protocol.lip.LipField;
import dataswitch.protocol.lip.LipPdu;
import dataswitch.protocol.lip.LipUnits;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.NmeaHandler;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.Reason;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;

/** The fields of LIP and NMEA messages. */
record LocationFields(ObjectNode json) {
    private static final Set<LipField> AS_CODED = EnumSet.of(
            LipField.TIME_TYPE,
            LipField.TIME_ELAPSED,
            LipField.DAY,
            LipField.HOUR,
            LipField.MINUTE,
            LipField.SECOND,
            LipField.LOCATION_SHAPE,
            LipField.POSITION_ERROR,
            LipField.ALTITUDE_TYPE,
            LipField.VELOCITY_TYPE,
            LipField.REASON,
            LipField.USER_DEFINED_DATA,
            LipField.REPORT_TYPE,
            LipField.RESULT_CODE);
    private static final Set<LipField> CODES = EnumSet.of(
            LipField.UNCERTAINTY,
            LipField.HALF_MAJOR,
            LipField.HALF_MINOR,
            LipField.CONFIDENCE,
            LipField.ALTITUDE_UNCERTAINTY,
            LipField.MIN_INTERVAL);
    private static final Set<LipField> ANGLES = EnumSet.of(LipField.ANGLE, LipField.START_ANGLE, LipField.STOP_ANGLE);
    private static final int REPORTING_ON = 0x80;

    void addLip(Bytes payload) throws Undecodable {
        LipPdu pdu;
        try {
            pdu = LipDecoder.decode(payload);
        } catch (IllegalArgumentException e) {
            throw new Undecodable(String.valueOf(e.getMessage()));
        }
        json.put("message_type", nameOf(pdu.kind()));
        LipUnits units = new LipUnits(pdu);
        if (pdu.isReport()) addPosition(units.position());
        pdu.fields().forEach((field, code) -> addField(field, code, units));
        units.radiusM().ifPresent(radius -> put("radius_m", OptionalDouble.of(radius), 1));
        if (!pdu.elements().isEmpty()) addElements(pdu);
    }

    private void addField(LipField field, int code, LipUnits units) {
        String name = nameOf(field);
        if (AS_CODED.contains(field)) json.put(name, code);
        if (CODES.contains(field)) json.put(name + "_code", code);
        if (ANGLES.contains(field)) put(name + "_deg", units.degrees(field), 6);
        switch (field) {
            case ALTITUDE -> put("altitude_m", units.altitudeM(), 0);
            case SPEED -> put("speed_kmh", units.speedKmh(), 1);
            case VERTICAL_SPEED -> put("vertical_speed_kmh", units.verticalSpeedKmh(), 1);
            case DIRECTION, COARSE_DIRECTION -> put("heading_deg", units.headingDeg(), 6);
            case INNER_RADIUS, OUTER_RADIUS -> json.put(name + "_m", 2 * code);
            case ACK_REQUESTED -> json.put(name, code == 1);
            case FLAGS -> json.put("reporting_enabled", (code & REPORTING_ON) != 0);
            case REASON -> json.put("reason_meaning", new Reason(code).toString());
            default -> {}
        }
    }

    private void addElements(LipPdu pdu) {
        json.put(
                "type5_ids",
                pdu.elements().stream().map(it -> String.valueOf(it.id())).collect(joining(",")));
        pdu.element(LipPdu.Element.REFERENCE, 0, 8).ifPresent(it -> json.put("location_message_ref", it));
        pdu.element(LipPdu.Element.MAX_AGE, 0, 7).ifPresent(it -> json.put("max_information_age_code", it));
        pdu.element(LipPdu.Element.RESULT, 0, 8).ifPresent(it -> json.put("result_code", it));
        pdu.element(LipPdu.Element.STATUS, 0, 16).ifPresent(it -> json.put("status_value", it));
        pdu.element(LipPdu.Element.TRIGGER_REMOVAL, 1, 8).ifPresent(it -> json.put("trigger_type", it));
        OptionalInt trigger = pdu.element(LipPdu.Element.TRIGGER, 0, 8);
        trigger.ifPresent(it -> json.put("trigger_type", it));
        pdu.element(LipPdu.Element.TRIGGER, 8, 1).ifPresent(it -> json.put("trigger_recurring", it == 1));
        if (trigger.equals(OptionalInt.of(Reason.INTERVAL.code()))) {
            pdu.element(LipPdu.Element.TRIGGER, 9, 7).ifPresent(it -> json.put("interval_s", LipControl.intervalS(it)));
        }
    }

    /** These PIs also carry vendors' formats, so a payload that is not NMEA is not an error. */
    void addNmea(Bytes payload) {
        if (payload.isEmpty()) return;
        json.put("location_coding", payload.at(0));
        if (payload.at(0) != 0) return;
        String text = NmeaHandler.text(payload).trim();
        json.put("text", text);
        text.lines()
                .flatMap(line -> NmeaHandler.checksumHolds(line).stream())
                .reduce(Boolean::logicalAnd)
                .ifPresent(holds -> json.put("checksum_ok", holds));
        if (!(new NmeaHandler().read(payload, Instant.now()) instanceof Reading.Reports reports)) return;
        Optional<Fix> fix =
                reports.all().stream().flatMap(report -> report.fix().stream()).findFirst();
        addPosition(fix.map(Fix::position));
        fix.ifPresent(known -> {
            put("altitude_m", known.altitudeM(), 1);
            put("speed_kmh", known.speedKmh(), 1);
            put("heading_deg", known.headingDeg(), 1);
        });
    }

    private void addPosition(Optional<Position> position) {
        put("longitude", position.stream().mapToDouble(Position::longitude).findAny(), 6);
        put("latitude", position.stream().mapToDouble(Position::latitude).findAny(), 6);
    }

    private void put(String name, OptionalDouble value, int places) {
        double scale = Math.pow(10, places);
        if (value.isPresent()) {
            json.put(name, Math.round(value.getAsDouble() * scale) / scale);
        } else {
            json.putNull(name);
        }
    }

    private static String nameOf(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
