package dataswitch.node.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dataswitch.node.rig.CommandRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecodeTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Map<String, String> KINDS = Map.of(
            "sds-tl",
            "sds",
            "pei-line",
            "pei",
            "sdr-frame",
            "sdr",
            "lip",
            "sds",
            "nmea",
            "sds",
            "sms-pdu",
            "sms",
            "directip",
            "directip");

    @TestFactory
    Stream<DynamicTest> thePublicCapturesDecodeToTheirValues() throws IOException {
        return Stream.concat(captures("tetra.jsonl"), captures("carriers.jsonl"));
    }

    private static Stream<DynamicTest> captures(String file) throws IOException {
        Path vectors = Path.of(System.getProperty("root.dir"), "..", "shared", "vectors", file);
        assumeTrue(Files.exists(vectors), "the public captures are not beside this checkout");
        List<JsonNode> cases = JSON.readerFor(JsonNode.class).<JsonNode>readValues(vectors.toFile()).readAll().stream()
                .filter(it -> KINDS.containsKey(it.get("kind").asText()))
                .toList();
        assertThat(cases).isNotEmpty();
        return cases.stream()
                .map(vector -> DynamicTest.dynamicTest(vector.get("id").asText(), () -> check(vector)));
    }

    private static void check(JsonNode vector) throws IOException {
        List<String> args = new ArrayList<>(List.of(
                "decode",
                KINDS.get(vector.get("kind").asText()),
                vector.get("input").asText()));
        if (vector.has("bits")) args.addAll(List.of("--bits", vector.get("bits").asText()));
        CommandRun run = CommandRun.of(args.toArray(String[]::new));
        assertThat(run.err()).isEmpty();
        JsonNode decoded = JSON.readTree(run.out());
        for (Map.Entry<String, JsonNode> field : vector.get("expect").properties()) {
            assertThat(plain(decoded.get(field.getKey()))).as(field.getKey()).isEqualTo(plain(field.getValue()));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sds | 0x82 0x04 0x08 0x01 0x4f 0x4b       | "text":"OK"
            sds | C1:02:01:01:41                      | "message_ref":1,"payload_hex":"0141"}
            pei | +CTSDSR: 13,7001,0,1,0,16\\r\\n8004 | "status":32772
            pei | AT+CMGS=828,1,0,24<CR>020141^Z      | "text":"A"
            pei | +CME_ERROR: 42                      | "worth_retrying":true
            sdr | 0002 09FF                           | "pdu_type":9
            """)
    void inputIsAcceptedInTheFormsThatLogsPrint(String kind, String input, String field) {
        assertThat(CommandRun.of("decode", kind, input).out()).contains(field);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sds | hello                              | not hex digits
            sds | 8204                               | cut short
            sds | 820101FD                           | forward block
            sds | 8                                  | at least 8 bits
            pei | +CTSDSR: 12,1,0,2,0,32\\n8202      | do not hold a message of 32 bits
            pei | 8202                               | try decode sds
            pei | hello                              | neither an AT command nor a result
            sdr | 00020200                           | cut short
            sms | 0004                               | cut short
            directip | 310000                        | revision is not 1
            directip | 010004050002 01               | overruns
            sds | 0A1134AF                           | LIP PDU is cut short
            sds | 0A4CB00000                         | shape 11 is reserved
            """)
    void badInputIsRefusedWithItsCause(String kind, String input, String cause) {
        CommandRun run = CommandRun.of("decode", kind, input);
        assertThat(run.exit()).isOne();
        assertThat(run.err()).contains(cause);
        assertThat(run.out()).isEmpty();
    }

    /** In JSON, 15 and 15.0 are one number. */
    private static JsonNode plain(JsonNode value) {
        return value != null && value.isNumber() ? JSON.getNodeFactory().numberNode(value.asDouble()) : value;
    }
}
