package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Http;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.WithTetra;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ServingCellRoutesTest extends WithTetra {
    private static final String POLICE = "police-0123456789abcdef";
    private static final String NORTH = "{\"cell\": \"north\"}";

    private final Operator admin = new Operator(rig, "");
    private final Operator police = new Operator(rig, POLICE);

    @BeforeEach
    void configure() {
        rig.configure(tetra.pei("radio", "") + """
                admin.tokens.desk { token = %s, role = operator, application = police }
                cells { north.site = "60, 18", tunnel.radios = 7100 }
                applications.police.gateways.$A = ${sds} { pi = 130 }
                applications.medical.gateways.$B = ${sds} { pi = 130, subscribers = "8000-8999" }
                """.formatted(POLICE));
    }

    private static String scheduledIn(Http answer) {
        return answer.json().get("scheduled_in").asText("none");
    }

    @Test
    void aCellIsToldAndWithdrawnAndOnlyTheChangesAreAudited() {
        for (int i = 0; i < 2; i++) {
            assertThat(scheduledIn(police.call("PUT", "/serving-cells/7001", NORTH)))
                    .isEqualTo("north");
        }
        assertThat(scheduledIn(police.call("DELETE", "/serving-cells/7001", "")))
                .isEqualTo("none");

        assertThat(admin.get("/audit")
                        .get("entries")
                        .valueStream()
                        .filter(it -> it.get("action").asText().equals("set the serving cell of 7001"))
                        .map(it ->
                                it.get("who").asText() + " " + it.get("outcome").asText()))
                .containsExactlyInAnyOrder("desk withdrawn", "desk north");
    }

    @Test
    void aCellsOwnListGoesFirst() {
        assertThat(scheduledIn(admin.call("PUT", "/serving-cells/7100", NORTH))).isEqualTo("tunnel");
    }

    @Test
    void anAgencyCanTellOnlyOfItsOwnRadios() {
        assertThat(police.call("PUT", "/serving-cells/8001", NORTH).status()).isEqualTo(404);
        assertThat(scheduledIn(admin.call("PUT", "/serving-cells/8001", NORTH))).isEqualTo("north");
        assertThat(police.call("DELETE", "/serving-cells/8001", "").status()).isEqualTo(404);
        assertThat(admin.call("PUT", "/serving-cells/9001", NORTH).status()).isEqualTo(404);
    }

    @Test
    void anUnknownCellAndABadRequestAreRefused() {
        for (String body :
                List.of("{\"cell\": \"south\"}", "{\"cell\": \"\"}", "", "[1]", "{", "null", "{\"cel\": \"north\"}")) {
            assertThat(admin.call("PUT", "/serving-cells/7002", body).status())
                    .as(body)
                    .isEqualTo(400);
        }
        assertThat(admin.call("PUT", "/serving-cells/car", NORTH).status()).isEqualTo(400);
    }
}
