package dataswitch.protocol.location;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

/** The quick ways must give exactly what the JDK's exact ways give. */
class DecimalsTest {
    @Property(tries = 20_000)
    void writesAsBigDecimalDoes(
            @ForAll @LongRange(min = -1_800_000_000, max = 1_800_000_000) long unscaled,
            @ForAll @IntRange(min = 4, max = 9) int scale,
            @ForAll @IntRange(min = 1, max = 5) int places) {
        double value = BigDecimal.valueOf(unscaled, scale).doubleValue();

        assertThat(Decimals.append(new StringBuilder(), value, places))
                .hasToString(BigDecimal.valueOf(value)
                        .setScale(places, RoundingMode.HALF_UP)
                        .toPlainString());
    }

    @Property(tries = 20_000)
    void parsesAsDoubleDoes(@ForAll long unscaled, @ForAll @IntRange(max = 12) int scale) {
        String text = BigDecimal.valueOf(unscaled, scale).toPlainString();

        assertThat(Decimals.parse(text, "number")).isEqualTo(Double.parseDouble(text));
    }
}
