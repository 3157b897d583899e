package dataswitch.actors.mlp;

/** What a request demands of a position, and what becomes of one that is too vague. */
record Accuracy(double radiusM, Shortfall shortfall) {
    static final Accuracy ANY = new Accuracy(Double.POSITIVE_INFINITY, Shortfall.IGNORED);

    /** A client that names no {@code qos_class} may be of version 3.1, which knows no {@code qos_not_met}. */
    enum Shortfall {
        IGNORED,
        BEST_EFFORT,
        ASSURED
    }

    /** It also refuses any reference system but WGS 84. */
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
}
