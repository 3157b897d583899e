package dataswitch.node.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchTimeTest {
    @ParameterizedTest
    @CsvSource({
        "2h, 2026-12-24T08:00:00Z",
        "30 MIN, 2026-12-24T09:30:00Z",
        "1d, 2026-12-23T10:00:00Z",
        "9:05, 2026-12-24T07:05:00Z",
        "2026-12-23, 2026-12-22T22:00:00Z",
        "2026-12-23 14:02, 2026-12-23T12:02:00Z",
        "2026-12-23T14:02:00z, 2026-12-23T14:02:00Z",
        "2026-12-23T14:02:00+01:00, 2026-12-23T13:02:00Z",
        "2026-12-23T14:02:00 01:00, 2026-12-23T13:02:00Z",
        "yesterday,",
        "2026-02-30,",
        "25:00,",
        "12,"
    })
    void aTimeWithoutAnOffsetIsLocal(String text, Instant time) {
        assertThat(SearchTime.parse(text, Instant.parse("2026-12-24T10:00:00Z"), ZoneId.of("Africa/Johannesburg")))
                .isEqualTo(Optional.ofNullable(time));
    }
}
