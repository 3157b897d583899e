package dataswitch.node.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dataswitch.config.pekko.PekkoSettings;
import org.junit.jupiter.api.Test;

class IdleTimeTest {
    @Test
    void aConnectionIsNotResetAsIdleWhileItsAnswerIsStillDue() {
        Config config =
                ConfigFactory.load(ConfigFactory.parseResources(PekkoSettings.class, "/dataswitch/config/pekko.conf"));

        assertThat(config.getDuration("pekko.http.server.idle-timeout")).isGreaterThan(Api.ANSWER_TIME);
    }
}
