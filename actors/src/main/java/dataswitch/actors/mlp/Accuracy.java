package dataswitch.actors.mlp;

import dataswitch.protocol.lip.LipControl;

/** The accuracy that a request demands, and what to do with a position that is less accurate. */
record Accuracy(double radiusM, Shortfall shortfall) {
    static final Accuracy ANY = new Accuracy(Double.POSITIVE_INFINITY, Shortfall.IGNORED);

    /** A client that gives no {@code qos_class} may use MLP 3.1, which has no {@code qos_not_met} element. */
    enum Shortfall {
        IGNORED,
        BEST_EFFORT,
        ASSURED
    }

    /** Also refuses a request for any reference system other than WGS 84. */
    static Accuracy of(Xml request, String qualityElement) {
        if (request.find("geo_info", "CoordinateReferenceSystem", "Identifier", "code")
                .filter(code -> !code.text().equals("4326"))
                .isPresent()) {
            throw MlpResultCode.PROTOCOL_ELEMENT_VALUE_NOT_SUPPORTED.because("geo_info: only EPSG 4326 is served");
        }
        return request.find(qualityElement, "hor_acc")
                .map(wanted -> new Accuracy(
                        MlpValueFormat.number(wanted),
                        wanted.attribute("qos_class").isEmpty()
                                ? Shortfall.IGNORED
                                : Shortfall.valueOf(wanted.choice("qos_class", "BEST_EFFORT", "ASSURED"))))
                .orElse(ANY);
    }

    /** Returns how far a radio may move without a report, or 0 if no distance trigger can give this accuracy. */
    int triggerM() {
        if (radiusM < LipControl.MIN_DISTANCE_M || Double.isInfinite(radiusM)) return 0;
        return (int) Math.min(radiusM, LipControl.MAX_DISTANCE_M);
    }

    /** Whether a position with this radius must not be given. */
    boolean forbids(double actualM) {
        return shortfall == Shortfall.ASSURED && actualM > radiusM;
    }
}
