package dataswitch.protocol.lip;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** A LIP PDU with its fields as raw codes. {@link LipUnits} converts the codes to units. */
public record LipPdu(Kind kind, Map<LipField, Integer> fields, List<Element> elements) {
    /** The PDUs whose layout is known. */
    public enum Kind {
        SHORT_LOCATION_REPORT,
        LONG_LOCATION_REPORT,
        IMMEDIATE_REPORT_REQUEST,
        REPORT_ACK,
        BASIC_PARAMETERS_REQUEST,
        BASIC_PARAMETERS_RESPONSE,
        ADD_TRIGGER_REQUEST,
        ADD_TRIGGER_RESPONSE,
        REMOVE_TRIGGER_REQUEST,
        REMOVE_TRIGGER_RESPONSE,
        LIST_TRIGGERS_REQUEST,
        LIST_TRIGGERS_RESPONSE,
        READ_PARAMETERS_REQUEST,
        READ_PARAMETERS_RESPONSE,
        ENABLE_DISABLE_REQUEST,
        ENABLE_DISABLE_RESPONSE
    }

    /** A type-5 element. Only the first 32 bits of a longer element are kept. */
    public record Element(int id, int bitCount, long bits) {
        public static final int REFERENCE = 6;
        public static final int MAX_AGE = 7;
        public static final int RESULT = 12;
        public static final int STATUS = 15;
        public static final int TRIGGER = 19;
        public static final int TRIGGER_REMOVAL = 20;

        /** Returns {@code width} bits from bit {@code from} on, or empty if the element is too short. */
        public OptionalInt value(int from, int width) {
            return from + width > bitCount
                    ? OptionalInt.empty()
                    : OptionalInt.of((int) (bits >>> (bitCount - from - width)) & ((1 << width) - 1));
        }
    }

    public OptionalInt get(LipField field) {
        Integer code = fields.get(field);
        return code == null ? OptionalInt.empty() : OptionalInt.of(code);
    }

    /** Returns {@code width} bits from bit {@code from} on, of the first element with this id that is long enough. */
    public OptionalInt element(int id, int from, int width) {
        return elements.stream()
                .filter(element -> element.id == id)
                .flatMapToInt(element -> element.value(from, width).stream())
                .findFirst();
    }

    public boolean isReport() {
        return kind == Kind.SHORT_LOCATION_REPORT || kind == Kind.LONG_LOCATION_REPORT;
    }
}
