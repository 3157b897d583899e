package dataswitch.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class HeaderCodecTest {
    @Property
    void anIpv4HeaderIsTheAddressAsText(@ForAll int bits, @ForAll short port) {
        Address address = new Address(IpAddress.v4(bits), Short.toUnsignedInt(port));

        assertThat(HeaderCodec.encode(address)).isEqualTo(Bytes.utf8("<" + address + ">"));
    }

    private static final Pattern HEADER = Pattern.compile("<([!-;=?-~]{1,254}) (\\d{1,20})>(.*)", Pattern.DOTALL);

    @Property(seed = "1")
    void whatIsEncodedSplitsBackWhateverTheBody(
            @ForAll long high, @ForAll long low, @ForAll @IntRange(max = 65_535) int port, @ForAll byte[] body) {
        for (IpAddress address : List.of(new IpAddress(high, low), IpAddress.v4((int) low))) {
            HeaderCodec.Split split = (HeaderCodec.Split) HeaderCodec.split(
                    HeaderCodec.encode(new Address(address, port)).concat(Bytes.wrap(body)));
            assertThat(Service.UDP.subscriber(split.subscriber())).isEqualTo(address);
            assertThat(split.port()).isEqualTo(port);
            assertThat(split.body().toArray()).isEqualTo(body);
        }
    }

    @Property(seed = "1", tries = 20_000)
    void itAgreesWithTheGrammarOnNearMisses(@ForAll("nearHeaders") String telegram) {
        Matcher grammar = HEADER.matcher(telegram);
        HeaderCodec.Result expected = grammar.matches()
                ? new HeaderCodec.Split(
                        latin1(grammar.group(1)),
                        new BigInteger(grammar.group(2))
                                .min(BigInteger.valueOf(Integer.MAX_VALUE))
                                .intValue(),
                        latin1(grammar.group(3)))
                : HeaderCodec.NoHeader.INSTANCE;
        assertThat(HeaderCodec.split(latin1(telegram))).isEqualTo(expected);
    }

    @Provide
    Arbitrary<String> nearHeaders() {
        Arbitrary<String> noise =
                Arbitraries.strings().withChars("<> 09a-\t\0\u00ff").ofMaxLength(2);
        List<Arbitrary<String>> parts = Stream.of("<", "7034", " ", "131", ">", "body")
                .map(right -> Arbitraries.frequencyOf(
                        Tuple.of(4, Arbitraries.just(right)),
                        Tuple.of(1, noise),
                        Tuple.of(1, Arbitraries.just(right.repeat(5)))))
                .toList();
        return Combinators.combine(parts).as(all -> String.join("", all));
    }

    @Test
    void aSubscriberMayBeAsLongAsAMailbox() {
        assertThat(HeaderCodec.split(latin1("<" + "a".repeat(254) + " 25>"))).isInstanceOf(HeaderCodec.Split.class);
        assertThat(HeaderCodec.split(latin1("<" + "a".repeat(255) + " 25>"))).isEqualTo(HeaderCodec.NoHeader.INSTANCE);
    }

    private static Bytes latin1(String text) {
        return Bytes.wrap(text.getBytes(ISO_8859_1));
    }
}
