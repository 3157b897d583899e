package dataswitch.config.hocon;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import dataswitch.config.error.InvalidConfiguration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubstitutionSizeEstimatorTest {
    /** What a heap of 256 MB allows. */
    private static final long ALLOWANCE = 120 << 20;

    /** In {@code each}, THIS stands for the line's number and LAST for the previous line's number. */
    private static String file(String first, String each, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> each.replace("THIS", "" + i).replace("LAST", "" + (i - 1)))
                .collect(joining("\n", first + "\n", "\n"));
    }

    private static long bytes(String text) {
        return SubstitutionSizeEstimator.bytes(ConfigFactory.parseString(text), ALLOWANCE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a0 = x          | aTHIS = ${aLAST}${aLAST}
            a0 = [1]        | aTHIS = ${aLAST} ${?aLAST}
            a0 = 1          | aTHIS = [${aLAST}, ${aLAST}]
            a0 = 1          | aTHIS { x = ${aLAST}, y = ${aLAST} }
            a30 = x         | aLAST = ${aTHIS}${aTHIS}
            a = x           | a = ${a}${a}
            a = [1]         | a += ${a}
            a0 = ${PATH}    | aTHIS = ${aLAST}${aLAST}
            b0.x = x        | aLAST = ${bLAST}, bTHIS.x = ${aLAST.x}${aLAST.x}
            "$.}\\"0" = x   | "$.}\\"THIS" = ${"$.}\\"LAST"}${"\\u0024.}\\"LAST"}
            a 0 = x         | a THIS = ${a LAST}${"a LAST"}
            """)
    void thirtyDoublingsAreTooManyHoweverTheyAreWritten(String first, String each) {
        assertThat(bytes(file(first, each, 30))).isGreaterThan(ALLOWANCE);
        assertThat(bytes(file(first, each, 5))).isLessThan(ALLOWANCE / 100);
    }

    @Test
    void intermediateConcatenationsCount() {
        assertThat(bytes(file("a = " + "x".repeat(1 << 20), "a = ${a}x", 200))).isGreaterThan(ALLOWANCE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            udp { service = udp, subscribers = [a, b] } | app.gateways.THIS = ${udp} { max-size = THIS } | 2000
            app.routes = []                             | app.routes += { from = THIS, to = [a, b] }     | 200
            base.routes = [1], app = ${base}            | app.routes += { from = THIS, to = [a, b] }     | 200
            all = [], north.all = [1, 2]                | all = ${all} ${north.all}                      | 200
            g0 { size = 1 }                             | gTHIS = ${gLAST} { size = THIS }               | 100
            """)
    void usualFilesStayFarBelowTheLimit(String first, String each, int count) {
        assertThat(bytes(file(first, each, count))).isLessThan(ALLOWANCE / 4);
    }

    @Test
    void aFileIncludedInABlockReachesTheValuesOutsideIt(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("inner.conf"), file("", "aTHIS = ${bLAST}${bLAST}", 60));
        Path outer = Files.writeString(
                folder.resolve("outer.conf"), file("b0 = x, in { include \"inner.conf\" }", "bTHIS = ${in.aTHIS}", 60));

        assertThatThrownBy(() -> HoconFile.read(outer, new ArrayList<>()))
                .isInstanceOf(InvalidConfiguration.class)
                .hasMessageContaining("substitutions expand to over half of the heap");
    }

    @Test
    void theEstimateIsNeverBelowWhatTheLibraryMakesOfARandomFile() {
        Random random = new Random(1);
        int resolved = 0;
        for (int i = 0; i < 2000; i++) {
            String text = IntStream.range(0, 2 + random.nextInt(7))
                    .mapToObj(line -> path(random) + " = " + value(random, 2))
                    .collect(joining("\n"));
            Config written = ConfigFactory.parseString(text);
            long estimate = SubstitutionSizeEstimator.bytes(written, 1 << 20);
            try {
                long values = count(written.resolve().root().unwrapped());
                assertThat(estimate).as(text).isGreaterThanOrEqualTo(values * SubstitutionSizeEstimator.VALUE_BYTES);
                resolved++;
            } catch (ConfigException faulty) {
                // The random file joins a list to a block, or has a cycle of substitutions.
            }
        }
        assertThat(resolved).isGreaterThan(400);
    }

    private static String path(Random random) {
        return List.of("a", "b", "c", "a.a", "a.b", "b.a").get(random.nextInt(6));
    }

    private static String value(Random random, int depth) {
        String substitution = "${?" + path(random) + "}";
        return switch (random.nextInt(depth == 0 ? 3 : 6)) {
            case 0 -> "[1, 2, 3, 4, 5, 6, 7, 8, 9]";
            case 1 -> substitution;
            case 2 -> substitution + "${?" + path(random) + "}";
            case 3 -> "[" + value(random, depth - 1) + ", " + value(random, depth - 1) + "]";
            case 4 -> "{ a = " + value(random, depth - 1) + ", b = " + value(random, depth - 1) + " }";
            default -> substitution + " { a = " + value(random, depth - 1) + " }";
        };
    }

    private static long count(Object value) {
        if (value instanceof Map<?, ?> block) return count(block.values());
        return value instanceof Collection<?> items
                ? 1
                        + items.stream()
                                .mapToLong(SubstitutionSizeEstimatorTest::count)
                                .sum()
                : 1;
    }
}
