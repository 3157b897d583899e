package dataswitch.streams.link;

import static dataswitch.streams.InterfaceStub.stub;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.streams.ReadBudget;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A link's thread, over a driver with a fault of the worst kind. */
class SharedLinkTest {
    private final Semaphore connects = new Semaphore(0);
    private final Semaphore ends = new Semaphore(0);

    @TempDir
    Path folder;

    @Test
    void anErrorInAConnectionEndsOnlyThatConnection() throws Exception {
        SharedLink link = startFailingIn("poll");
        assertThat(connects.tryAcquire(2, 30, SECONDS)).isTrue();
        link.close().toCompletableFuture().get(30, SECONDS);
        assertThat(link.isBroken()).isFalse();
    }

    @Test
    void aLinkWhoseThreadHasEndedIsBroken() throws Exception {
        SharedLink link = startFailingIn("returnAll");
        assertThat(ends.tryAcquire(30, SECONDS)).isTrue();
        assertThat(link.isBroken()).isTrue();
    }

    private SharedLink startFailingIn(String faulty) throws Exception {
        SwitchSettings settings = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch.links.radio { type = pei, device = none }
                dataswitch.applications.a.gateways.192 { service = sds, link = radio, subscribers = "*" }"""));
        LinkDriver driver = stub(LinkDriver.class, (name, args) -> {
            if (name.equals(faulty)) throw new StackOverflowError();
            if (name.equals("connect")) connects.release();
            if (name.equals("expire") && args[0].equals(true)) ends.release();
            if (name.equals("poll")) return "it has no network";
            return name.equals("attachments") ? new ArrayList<GatewayAttachment>() : null;
        });
        SharedLink link = new SharedLink(
                settings.links().get(0),
                context -> driver,
                new ReadBudget(() -> 1000),
                System::nanoTime,
                stub(LinkObserver.class, (name, args) -> null),
                () -> false);
        link.start();
        return link;
    }
}
