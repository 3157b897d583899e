package dataswitch.node.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ParsersTest {
    private static final int MUTANTS = 500;

    @ParameterizedTest
    @EnumSource
    void savedInputsAndTheirMutantsPassEveryCheck(Parser parser) throws IOException {
        List<Bytes> kept = parser.keptInputs();
        assertThat(kept).isNotEmpty();
        Random random = new Random(1);
        Stream<Bytes> mutants = Stream.generate(() -> mutant(kept.get(random.nextInt(kept.size())), random));

        Stream.concat(kept.stream(), mutants.limit(MUTANTS))
                .forEach(input -> assertThatCode(() -> parser.check(input))
                        .as(() -> "0x" + input.toHex())
                        .doesNotThrowAnyException());
    }

    private static Bytes mutant(Bytes input, Random random) {
        int from = random.nextInt(input.size() + 1);
        int to = Math.min(input.size(), from + random.nextInt(4));
        Bytes changed = switch (random.nextInt(4)) {
            case 0 -> input.slice(0, from);
            case 1 -> input.slice(0, from).concat(input.drop(to));
            case 2 -> input.slice(0, to).concat(input.drop(from));
            default ->
                input.slice(0, from)
                        .concat(Bytes.of(random.nextInt()))
                        .concat(input.drop(Math.min(input.size(), from + 1)));
        };
        return random.nextBoolean() ? changed : mutant(changed, random);
    }
}
