package dataswitch.streams.tetra.sds;

import static dataswitch.streams.InterfaceStub.stub;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.RecordingDeparture;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fault of our own on a TETRA link is counted, and costs only one message. */
class SdsFailuresTest {
    private LinkFixture fixture;
    private SdsDriver driver;
    private GatewayAttachment attachment;
    private TetraConnection.Listener listener;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        fixture = new LinkFixture(folder);
        TetraConnection radio = stub(TetraConnection.class, (method, args) -> switch (method) {
            case "send" -> TetraConnection.SendOutcome.DONE;
            case "maxBytes" -> 100;
            default -> false;
        });
        driver = new SdsDriver(
                (TetraLinkSettings) fixture.link,
                settings -> context -> {
                    listener = context.listener();
                    return radio;
                },
                new SdsResources(fixture.nowNs::get, InstantSource.system()),
                fixture.context);
        attachment = driver.attach(fixture.gateway);
        driver.connect(fixture.link);
        driver.send(0);
    }

    @Test
    void aTelegramThatCannotBeComposedIsDroppedAndTheNextIsSent() throws IOException {
        RecordingDeparture faulty = LinkFixture.telegram().failingIn("body");
        RecordingDeparture next = LinkFixture.telegram();
        attachment.offer(List.of(faulty.departure, next.departure));
        driver.send(0);

        assertThat(faulty.settlements).containsExactly(DropReason.SEND_FAILED);
        assertThat(next.settlements).containsExactly("delivered");
        assertThat(fixture.failures).hasSize(1);
    }

    @Test
    void aFaultOnAnIncomingMessageDoesNotEndTheConnection() {
        fixture.faultyObserverMethod = "crossedUplink";
        listener.onMessage(TetraAddress.of(7), null, new SdsMessage.Plain(3, Bytes.of(1)), null);

        assertThat(fixture.failures.peek()).hasMessage("link radio failed on a message from 7");
    }
}
