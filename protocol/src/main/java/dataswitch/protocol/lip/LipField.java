package dataswitch.protocol.lip;

/** The fixed fields of LIP's PDUs. */
public enum LipField {
    TIME_TYPE(2),
    TIME_ELAPSED(2),
    DAY(5),
    HOUR(5),
    MINUTE(6),
    SECOND(6),
    LOCATION_SHAPE(4),
    LONGITUDE(25),
    LATITUDE(24),
    POSITION_ERROR(3),
    UNCERTAINTY(6),
    HALF_MAJOR(6),
    HALF_MINOR(6),
    ANGLE(8),
    CONFIDENCE(3),
    ALTITUDE_TYPE(1),
    ALTITUDE(11),
    ALTITUDE_UNCERTAINTY(3),
    INNER_RADIUS(16),
    OUTER_RADIUS(16),
    START_ANGLE(8),
    STOP_ANGLE(8),
    VELOCITY_TYPE(3),
    SPEED(7),
    SPEED_UNCERTAINTY(3),
    DESCENDING(1),
    VERTICAL_SPEED(7),
    VERTICAL_UNCERTAINTY(3),
    COARSE_DIRECTION(4),
    DIRECTION(8),
    DIRECTION_UNCERTAINTY(3),
    ACK_REQUESTED(1),
    DATA_TYPE(1),
    REASON(8),
    USER_DEFINED_DATA(8),
    REPORT_TYPE(2),
    RESULT_CODE(8),
    FLAGS(8),
    MIN_INTERVAL(7);

    private final int bits;

    LipField(int bits) {
        this.bits = bits;
    }

    int bits() {
        return bits;
    }
}
