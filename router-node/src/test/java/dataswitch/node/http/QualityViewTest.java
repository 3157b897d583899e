package dataswitch.node.http;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.location.LocationEvent;
import dataswitch.actors.location.Timeliness;
import dataswitch.node.admin.Json;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class QualityViewTest {
    private static String json(Map<Timeliness, Double> shares, double errorM, double estimateErrorM) {
        return Json.write(QualityView.of(
                new LocationEvent.Quality("city", "police", shares, Optional.empty(), 1, errorM, estimateErrorM),
                null,
                null));
    }

    @Test
    void eachClassAndErrorHasItsOwnField() {
        Map<Timeliness, Double> shares = Map.of(
                Timeliness.EARLY,
                0.1,
                Timeliness.ON_TIME,
                0.5,
                Timeliness.DELAYED,
                0.2,
                Timeliness.LATE,
                0.15,
                Timeliness.OBSOLETE,
                0.05);

        assertThat(json(shares, 210.04, 80))
                .contains(
                        "{\"early\":0.1,\"on_time\":0.5,\"delayed\":0.2,\"late\":0.15,\"obsolete\":0.05}",
                        "\"error_m\":210.0,\"estimate_error_m\":80.0");
    }

    @Test
    void beforeAnyReportTheErrorIsUnknownRatherThanZero() {
        assertThat(json(Map.of(), 0, 0)).contains("\"timeliness\":null", "\"error_m\":null,\"estimate_error_m\":null");
    }
}
