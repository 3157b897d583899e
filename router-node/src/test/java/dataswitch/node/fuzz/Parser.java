package dataswitch.node.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.actors.location.LocationEventChecks;
import dataswitch.actors.mlp.MlpChecks;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Words;
import dataswitch.streams.mail.MailChecks;
import dataswitch.streams.sms.modem.ModemChecks;
import dataswitch.streams.sms.smpp.SmppChecks;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;

/** Each parser that we wrote. Its check throws if an input reveals a fault. */
enum Parser {
    HEADER(IpChecks::header),
    PATTERN(IpChecks::pattern),
    CLIENT(ClientChecks::message),
    TAG(ClientChecks::referenceTag),
    AT(TetraChecks::atLines),
    SDS(TetraChecks::shortData),
    SDR(TetraChecks::routerFrames),
    LIP(LocationChecks::lip),
    NMEA(LocationChecks::nmea),
    TRACKING(LocationChecks::tracking),
    MLP(MlpChecks::request),
    SMS(CarrierChecks::modemPdu),
    MODEM(ModemChecks::dialogue),
    SMPP(SmppChecks::delivery),
    DIRECTIP(CarrierChecks::directIp),
    MAIL(MailChecks::mail),
    RECORDING(FileChecks::recordingEntry),
    CAPTURE(FileChecks::playedFile),
    DIRECTORY(FileChecks::directory),
    GEOJSON(FileChecks::geofences),
    KRYO(ClusterChecks::message),
    EVENT(LocationEventChecks::event);

    @FunctionalInterface
    private interface Check {
        void on(Bytes input) throws Exception;
    }

    private final Check check;

    Parser(Check check) {
        this.check = check;
    }

    static Parser named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT));
    }

    void check(Bytes input) throws Exception {
        check.on(input);
    }

    /**
     * Returns the samples, and each input that once failed. A line is hex after {@code 0x}, or else text with Java's
     * escapes.
     */
    List<Bytes> keptInputs() throws IOException {
        try (InputStream file = Parser.class.getResourceAsStream("/fuzz/" + Words.of(this) + ".txt")) {
            return new String(file.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("# "))
                    .map(line ->
                            line.startsWith("0x") ? Bytes.hex(line.substring(2)) : Bytes.utf8(line.translateEscapes()))
                    .toList();
        }
    }
}
