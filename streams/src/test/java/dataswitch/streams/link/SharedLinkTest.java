package dataswitch.streams.link;

import static dataswitch.streams.InterfaceStub.stub;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.streams.ReadBudget;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A link's thread, over a driver that throws an {@link Error}. */
class SharedLinkTest {
    private final Semaphore connects = new Semaphore(0);
    private final Semaphore ends = new Semaphore(0);
    private LinkFixture fixture;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        fixture = new LinkFixture(folder);
    }

    @Test
    void anErrorInAConnectionEndsOnlyThatConnection() throws Exception {
        SharedLink link = startFailingIn("poll");

        assertThat(connects.tryAcquire(2, 30, SECONDS)).isTrue();
        link.close().toCompletableFuture().get(30, SECONDS);
        assertThat(link.isBroken()).isFalse();
        assertThat(fixture.failures.peek()).hasCauseInstanceOf(StackOverflowError.class);
    }

    @Test
    void aLinkWhoseThreadHasEndedIsBroken() throws Exception {
        SharedLink link = startFailingIn("returnAll");

        assertThat(ends.tryAcquire(30, SECONDS)).isTrue();
        assertThat(link.isBroken()).isTrue();
        assertThat(fixture.failures.peek()).hasCauseInstanceOf(StackOverflowError.class);
    }

    @Test
    void anErrorWhileTheLinkClosesDoesNotHoldUpTheClose() throws Exception {
        SharedLink link = startFailingIn("expire");

        link.close().toCompletableFuture().get(30, SECONDS);
        assertThat(fixture.failures.peek()).hasCauseInstanceOf(StackOverflowError.class);
    }

    private SharedLink startFailingIn(String faultyMethod) {
        LinkDriver driver = stub(LinkDriver.class, (name, args) -> {
            if (name.equals(faultyMethod)) throw new StackOverflowError();
            if (name.equals("connect")) connects.release();
            if (name.equals("expire") && args[0].equals(true)) ends.release();
            if (name.equals("poll")) return "it has no network";
            return name.equals("attachments") ? new ArrayList<GatewayAttachment>() : null;
        });
        SharedLink link = new SharedLink(
                fixture.link,
                context -> driver,
                new ReadBudget(() -> 1000),
                System::nanoTime,
                fixture.context.observer(),
                () -> false);
        link.start();
        return link;
    }
}
