package dataswitch.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TelegramIdTest {
    @Property
    void theTextIsUrlSafeAndReadsBack(@ForAll long epochNs, @ForAll long issuer) {
        TelegramId id = new TelegramId(epochNs, issuer);

        assertThat(id.toString()).matches("[0-9A-Z]{26}");
        assertThat(TelegramId.parse(id.toString())).contains(id);
        assertThat(TelegramId.parse(id.toString().toLowerCase(Locale.ROOT))).contains(id);
    }

    @Property
    void textsSortAsTheirIdsDo(@ForAll long oneNs, @ForAll long otherNs, @ForAll long issuer) {
        TelegramId one = new TelegramId(oneNs, issuer);
        TelegramId other = new TelegramId(otherNs, ~issuer);

        assertThat(Integer.signum(one.toString().compareTo(other.toString())))
                .isEqualTo(Integer.signum(one.compareTo(other)));
    }

    @Test
    void theTextOfAnIdNeverChanges() {
        assertThat(new TelegramId(33, -1)).hasToString("0000000000011FZZZZZZZZZZZZ");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "0000000000011FZZZZZZZZZZZ", "0000000000011FZZZZZZZZZZZU", "G000000000011FZZZZZZZZZZZZ"})
    void anyOtherTextIsNoId(String text) {
        assertThat(TelegramId.parse(text)).isEmpty();
    }
}
