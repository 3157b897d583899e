package dataswitch.node.fuzz;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The entry points that Jazzer calls when {@code .ci/fuzz} runs. */
public final class Fuzz {
    private static Parser parser;

    private Fuzz() {}

    /** Writes each parser's saved inputs to its own folder, inside the folder that the argument names. */
    public static void main(String[] args) throws IOException {
        for (Parser each : Parser.values()) {
            Path corpus = Files.createDirectories(Path.of(args[0], Words.of(each)));
            List<Bytes> inputs = each.keptInputs();
            for (int i = 0; i < inputs.size(); i++) {
                Files.write(corpus.resolve("kept-" + i), inputs.get(i).toArray());
            }
        }
    }

    public static void fuzzerInitialize(String[] args) throws Exception {
        parser = Parser.named(args[0]);
        // Loading and instrumenting the classes must not count against the first input's time.
        parser.check(parser.keptInputs().get(0));
    }

    public static void fuzzerTestOneInput(byte[] input) throws Exception {
        parser.check(Bytes.wrap(input));
    }
}
