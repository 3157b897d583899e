package dataswitch.node.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import dataswitch.node.decode.PeiFields;
import dataswitch.node.decode.SdrFields;
import dataswitch.node.decode.SdsFields;
import dataswitch.node.decode.Undecodable;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Texts;
import dataswitch.protocol.tetra.PeiParser;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.ReceivedText;
import dataswitch.protocol.tetra.SdrCodec;
import dataswitch.protocol.tetra.SdrFrame;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.protocol.tetra.TextPayload;
import dataswitch.streams.connection.AtLines;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Checks the parsers of what a radio or a short data router can send. */
final class TetraChecks {
    private TetraChecks() {}

    /** The lines must be the same however the input is split into reads. */
    static void atLines(Bytes input) {
        List<String> lines = linesOf(input, 0);
        assertEquals(lines, linesOf(input, input.size() / 2));
        lines.forEach(PeiParser::parse);
        decode(() -> PeiFields.decode(input.text(ISO_8859_1)));
    }

    private static List<String> linesOf(Bytes input, int cut) {
        AtLines lines = new AtLines();
        lines.add(input.slice(0, cut));
        lines.add(input.drop(cut));
        return Stream.generate(lines::poll).takeWhile(Objects::nonNull).toList();
    }

    static void shortData(Bytes input) {
        for (SdsType type : SdsType.values()) {
            SdsMessage message = SdsCodec.decode(type, input);
            if (!(message instanceof SdsMessage.Malformed)) {
                assertEquals(message, SdsCodec.decode(type, SdsCodec.encode(message)));
            }
        }
        decode(() -> SdsFields.decode(input.toHex(), OptionalInt.empty()));
        if (SdsCodec.decode(SdsType.TYPE_4, input) instanceof SdsMessage.Data data) {
            TextPayload payload = TextPayload.decodeAnyPart(data, data.pi() == Pi.TEXT_WITH_HEADER);
            ReceivedText read = payload == null ? null : ReceivedText.of(List.of(payload), Gsm7.Packing.LOW_BIT_FIRST);
            if (read != null) assertNotNull(Texts.encode(read.text(), UTF_8));
        }
    }

    static void routerFrames(Bytes input) {
        for (Bytes rest = input; SdrCodec.frameSize(rest) > 0; rest = rest.drop(SdrCodec.frameSize(rest))) {
            if (SdrCodec.decode(rest.slice(0, SdrCodec.frameSize(rest))) instanceof SdrFrame.Data data) {
                assertEquals(data, SdrCodec.decode(SdrCodec.encode(data)));
            }
            if (SdrCodec.decodeWithSimplePis(rest.slice(0, SdrCodec.frameSize(rest))) instanceof SdrFrame.Data data) {
                assertEquals(data, SdrCodec.decodeWithSimplePis(SdrCodec.encodeWithSimplePis(data)));
            }
        }
        decode(() -> SdrFields.decode(input.toHex(), false));
        decode(() -> SdrFields.decode(input.toHex(), true));
    }

    /** Decodes as the {@code decode} command does, down to texts, parts and positions. */
    @FunctionalInterface
    interface Decoding {
        void run() throws Undecodable;
    }

    static void decode(Decoding decoding) {
        try {
            decoding.run();
        } catch (Undecodable refused) {
            assertNotEquals("null", refused.getMessage());
        }
    }
}
