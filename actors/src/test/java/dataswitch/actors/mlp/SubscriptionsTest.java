package dataswitch.actors.mlp;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.location.LocationFixture;
import dataswitch.protocol.Bytes;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubscriptionsTest {
    private static List<NamedRadio> radio(String msid) {
        return List.of(new NamedRadio(msid, Optional.empty()));
    }

    @Test
    void radiosThatAreStoppedOnAnyNodeStayStoppedOnAll(@TempDir Path folder) throws Exception {
        LocationFixture node = new LocationFixture(folder);
        try {
            Xml request = XmlCodec.read(Bytes.utf8("<tlrr><msids><msid>1</msid><msid>2</msid><msid>3</msid></msids>"
                    + "<interval>00000001</interval></tlrr>"));
            Subscriptions first = new Subscriptions(node.store, id -> {});
            Subscriptions second = new Subscriptions(node.store, id -> {});
            Subscription subscription = Subscription.of("7", "a", "fleet", request, 0);
            VisibleRadios radios = VisibleRadios.of("fleet", node.locations);
            RunningSubscription running = new RunningSubscription(subscription, Progress.NONE, radios, 0);
            first.add(subscription, request, 0).get();

            first.stop("7", "a", radio("1")).toCompletableFuture().get();
            second.stop("7", "a", radio("3")).toCompletableFuture().get();
            long version = first.version();
            first.refresh().get();
            assertThat(first.version()).isGreaterThan(version);
            running.update(first.byId().get("7").subscription());
            assertThat(running.due(() -> radios, 1000))
                    .map(entry -> entry.require("msid").text())
                    .containsExactly("2");

            first.stop("7", "a", radio("2")).toCompletableFuture().get();
            second.refresh().get();
            assertThat(second.byId()).isEmpty();
        } finally {
            node.close();
        }
    }
}
