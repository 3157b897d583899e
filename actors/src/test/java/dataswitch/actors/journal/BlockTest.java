package dataswitch.actors.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.TetraAddress;
import dataswitch.streams.CopyId;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockTest {
    private static final Step.Route ROUTE = new Step.Route(6400, "police", 130, "médical", 300);
    private static final TelegramId ID = new TelegramId(1_798_000_000_000_000_000L, 0x1234_5678_9ABC_DEF0L);

    private static final List<Step> STEPS = List.of(
            new Step(
                    new CopyId(ID, 0),
                    StepKind.ARRIVED,
                    0,
                    new Step.Ends(ROUTE, IpAddress.v4(0x7F00_0002), TetraAddress.of(7034), "", 30),
                    new Step.Detail("", "", "", "", 0, 0, Bytes.hex("00FF"))),
            new Step(
                    new CopyId(ID, 1),
                    StepKind.ARRIVED,
                    0,
                    new Step.Ends(ROUTE, IpAddress.v4(0x7F00_0002), new Msisdn("2783"), "", 30),
                    Step.Detail.NONE),
            new Step(
                    new CopyId(ID, 0),
                    StepKind.PART_SENT,
                    1500,
                    null,
                    new Step.Detail("", "", "", "radio", 2, 60, Bytes.EMPTY)),
            new Step(
                    new CopyId(ID, 0),
                    StepKind.REPORTED,
                    -3,
                    null,
                    new Step.Detail("taken", "00", "128", "", 0, 0, Bytes.EMPTY)),
            new Step(
                    new CopyId(new TelegramId(ID.epochNs() - 7, -1), 0),
                    StepKind.DROPPED,
                    9,
                    new Step.Ends(new Step.Route(-1, "", 99_999, "", 0), null, null, "nobody", 0),
                    Step.Detail.of("unknown-port", "UNKNOWN_PORT")));

    private static final String STORED =
            "C098F0DEBC9A785634128080B8A2A9DEE3F331001F80649E706F6C6963E584028D886DC3A9646963"
                    + "616CAC02000200007F02FFFFFFFF7A1B00001E400200FF60180001001A03323738B31E881800B817"
                    + "389B72616469EF023C8C180005078774616B65EE8030B03132B8CB9FFFFFFFFFFFFFFFFF0D122101"
                    + "8081BE9A0C00006E6F626F64F9000384756E6B6E6F776E2D706F72F496554E4B4E4F574E5F504F52"
                    + "D4 548000442B90404E1BC22311C00284131001C00E199361805C03E674963791E6";

    private static List<Step> read(byte[] block) {
        List<Step> steps = new ArrayList<>();
        for (BlockReader reader = new BlockReader(block); reader.next(); ) steps.add(reader.step());
        return steps;
    }

    @Test
    void theStoredLayoutAndTheTokensNeverChange() {
        BlockBuilder builder = new BlockBuilder(16);
        STEPS.forEach(builder::add);
        Block block = builder.toBlock(true);

        assertThat(Bytes.wrap(block.steps()).toHex() + " "
                        + Bytes.wrap(new TokenFilter().build(block.tokens(), block.tokenCount()))
                                .toHex())
                .isEqualTo(STORED);
        assertThat(read(Bytes.hex(STORED.substring(0, STORED.indexOf(' '))).toArray()))
                .isEqualTo(STEPS);
    }

    @Test
    void stepsSurviveWhenIssuersAndWordsShareSlots() {
        Random random = new Random(1);
        List<Step> steps = IntStream.range(0, 5000)
                .mapToObj(i -> new Step(
                        new CopyId(
                                new TelegramId(ID.epochNs() + random.nextInt(), (long) random.nextInt(100) << 32),
                                random.nextInt(3)),
                        StepKind.values()[random.nextInt(StepKind.values().length)],
                        random.nextLong() >> 20,
                        random.nextBoolean()
                                ? null
                                : new Step.Ends(
                                        new Step.Route(random.nextInt(2), "a" + random.nextInt(80), 5, "b", 1),
                                        random.nextBoolean() ? null : TetraAddress.of(1 + random.nextInt(2)),
                                        random.nextBoolean() ? null : new IpAddress(1, random.nextInt(2)),
                                        "",
                                        i),
                        Step.Detail.of("w" + random.nextInt(80), "")))
                .toList();
        BlockBuilder builder = new BlockBuilder(16);
        STEPS.forEach(builder::add);
        builder.restart(2);

        steps.forEach(builder::add);

        assertThat(read(builder.toBlock(true).steps())).isEqualTo(steps);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10, 300, 2000})
    void aFilterHasAllOfItsTokensAndFewOthers(int count) {
        int[] tokens = IntStream.range(0, 2 * count)
                .map(i -> Tokens.of(TetraAddress.of(1 + i % count)))
                .toArray();
        LongBuffer words =
                ByteBuffer.wrap(new TokenFilter().build(tokens, tokens.length)).asLongBuffer();
        IntPredicate mayHold =
                token -> TokenFilter.mayHold(words.get(TokenFilter.wordNumber(token) % words.limit()), token);

        assertThat(IntStream.of(tokens).allMatch(mayHold)).isTrue();
        assertThat(IntStream.range(10_000, 110_000)
                        .map(ssi -> Tokens.of(TetraAddress.of(ssi)))
                        .filter(mayHold)
                        .count())
                .isLessThan(2000);
        assertThat(words.limit() * Long.BYTES).isLessThanOrEqualTo(Math.max(8, 4 * count));
    }
}
