package dataswitch.actors.mlp;

import java.util.List;

/** The result codes that this server returns. A code's text is its name, with spaces for underscores. */
enum MlpResultCode {
    OK(0),
    SYSTEM_FAILURE(1),
    UNAUTHORIZED_APPLICATION(3),
    UNKNOWN_SUBSCRIBER(4),
    ABSENT_SUBSCRIBER(5),
    POSITION_METHOD_FAILURE(6),
    CONGESTION_IN_LOCATION_SERVER(101),
    UNSUPPORTED_VERSION(103),
    TOO_MANY_POSITION_ITEMS(104),
    FORMAT_ERROR(105),
    SYNTAX_ERROR(106),
    PROTOCOL_ELEMENT_NOT_SUPPORTED(107),
    SERVICE_NOT_SUPPORTED(108),
    INVALID_PROTOCOL_ELEMENT_VALUE(110),
    INVALID_PROTOCOL_ELEMENT_ATTRIBUTE_VALUE(111),
    PROTOCOL_ELEMENT_VALUE_NOT_SUPPORTED(112),
    PROTOCOL_ELEMENT_ATTRIBUTE_VALUE_NOT_SUPPORTED(113),
    CANCELLATION_OF_TRIGGERED_LOCATION_REQUEST(114),
    QOP_NOT_ATTAINABLE(201);

    private final int id;

    MlpResultCode(int id) {
        this.id = id;
    }

    Xml xml() {
        return Xml.text("result", name().replace('_', ' ')).with("resid", String.valueOf(id));
    }

    Refused because(String info) {
        return new Refused(this, info);
    }

    /** A request fails as a whole. The message is its {@code add_info}. */
    static final class Refused extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final MlpResultCode result;

        private Refused(MlpResultCode result, String info) {
            super(info, null, false, false);
            this.result = result;
        }

        MlpResultCode result() {
            return result;
        }

        List<Xml> xml() {
            return List.of(result.xml(), Xml.text("add_info", String.valueOf(getMessage())));
        }
    }
}
