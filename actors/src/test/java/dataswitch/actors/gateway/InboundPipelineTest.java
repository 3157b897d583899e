package dataswitch.actors.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.Fixtures;
import dataswitch.actors.TelegramTracking;
import dataswitch.actors.ledger.DropWarnings;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.routing.Router;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.streams.Arrival;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InboundPipelineTest {
    @Test
    void anExceptionDropsOnlyTheTelegramThatCausedIt(@TempDir Path folder) throws Exception {
        SwitchSettings settings = SettingsReader.read(Files.writeString(
                folder.resolve("a.conf"),
                "dataswitch.applications.a.gateways.1 { service = udp, listen = localhost, subscribers = \"*\" }"));
        GatewaySettings gateway = settings.gateways().get(1);
        TelegramTracking tracking = Fixtures.tracking();
        Ledger ledger = tracking.ledger();
        List<Throwable> failures = new ArrayList<>();
        List<String> queued = new ArrayList<>();
        CopyDispatcher.Queues queues = telegram -> {
            if (telegram.body().isEmpty()) throw new IllegalStateException("a bug");
            queued.add(telegram.body().text(UTF_8));
            return null;
        };
        InboundPipeline pipeline = new InboundPipeline(
                gateway,
                new Router(settings, address -> false, Router.ReplyPorts.NONE),
                new RateLimiter(gateway.application(), () -> 1, 1, 0),
                new InboundPipeline.Shared(
                        tracking.ids(),
                        tracking.events(),
                        ledger,
                        new CopyDispatcher(tracking.events(), tracking.ids(), queues, failures::add),
                        new SenderPorts(() -> 1, 1, () -> 0, "self", (unit, port) -> {}),
                        failures::add),
                new InboundPipeline.Extras(null, null, null, null, estimate -> {}));
        pipeline.process(Stream.of("a", "", "b")
                .<Arrival>map(body ->
                        new Arrival.Received(Service.UDP, IpAddress.v4(9), 9, Bytes.utf8("<127.0.0.2 1>" + body), 0))
                .toList());
        assertThat(queued).containsExactly("a", "b");
        assertThat(failures).hasSize(1);
        assertThat(new DropWarnings(ledger).due(0)).singleElement().asString().contains("dropped 1 as internal-error");
    }
}
