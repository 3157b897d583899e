package dataswitch.node.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.node.admin.Json;
import dataswitch.node.decode.CarrierFields;
import dataswitch.node.decode.PeiFields;
import dataswitch.node.decode.SdrFields;
import dataswitch.node.decode.SdsFields;
import dataswitch.node.decode.Undecodable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code decode}. */
@Command(
        name = "decode",
        header = "Prints the fields of a captured message as one JSON object.",
        description = {
            "Exits with 1 and the cause if the input is not such a message.%n",
            "  dataswitch decode sds 82040801476F",
            "  dataswitch decode pei '+CTSDSR: 13,7001,0,1000,0,16\\r\\n8004'",
            "  dataswitch decode sdr 0009020A01E9BA00BEF800%n"
        })
final class DecodeCommand extends Subcommand {
    private static final int MAX_INPUT_BYTES = 1 << 20;

    private enum Kind {
        SDS,
        PEI,
        SDR,
        SMS,
        DIRECTIP
    }

    @Parameters(
            index = "0",
            paramLabel = "KIND",
            description = "sds (hex from the PI on), pei (a line of the serial port, with its data line),"
                    + " sdr or directip (a message in hex), or sms (a modem's PDU in hex).")
    private Kind kind = Kind.SDS;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "INPUT",
            description = "The message, or - for standard input.")
    private List<String> words = new ArrayList<>();

    @Option(names = "--bits", paramLabel = "N", description = "For sds: the length in bits, if the hex is padded.")
    private @Nullable Integer bits;

    @Option(names = "--simple-pis", description = "For sdr: read PIs below 128 by the inferred layout.")
    private boolean simplePis;

    @Override
    public Integer call() throws IOException {
        if (simplePis && kind != Kind.SDR) throw misuse("--simple-pis is for sdr.");
        if (bits != null && kind != Kind.SDS) {
            throw misuse("--bits is for sds. The other kinds state their own length.");
        }
        String input = words.equals(List.of("-"))
                ? new String(System.in.readNBytes(MAX_INPUT_BYTES), UTF_8)
                : String.join(" ", words);
        try {
            out().println(Json.forTerminal(
                    switch (kind) {
                        case SDS -> SdsFields.decode(input, bits == null ? OptionalInt.empty() : OptionalInt.of(bits));
                        case PEI -> PeiFields.decode(input);
                        case SDR -> SdrFields.decode(input, simplePis);
                        case SMS -> CarrierFields.sms(input);
                        case DIRECTIP -> CarrierFields.directIp(input);
                    }));
            return Main.OK;
        } catch (Undecodable e) {
            err().println("Cannot decode: " + e.getMessage() + ".");
            return Main.FAILED;
        }
    }
}
