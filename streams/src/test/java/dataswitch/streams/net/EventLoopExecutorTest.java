package dataswitch.streams.net;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.BootstrapSetup;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.stream.ActorAttributes;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.junit.jupiter.api.Test;

class EventLoopExecutorTest {
    @Test
    void aFatalErrorOnALoopStopsTheSystemAndDoesNotLeaveItsStreamHanging() {
        // A node exits on a fatal error. Here that would end the test's process.
        Config config = ConfigFactory.load(ConfigFactory.parseString(
                """
                pekko.jvm-exit-on-fatal-error = off
                %s { type = Dispatcher, executor = "%s" }
                """.formatted(EventLoopExecutor.DISPATCHER, EventLoopExecutor.class.getName())));
        try (EventLoops loops = EventLoops.fastest(1)) {
            ActorSystem system =
                    ActorSystem.create("fatal", ActorSystemSetup.create(BootstrapSetup.create(config), loops));
            try {
                Source.single(1)
                        .to(Sink.foreach(one -> {
                            throw new OutOfMemoryError("Cannot reserve direct buffer memory");
                        }))
                        .addAttributes(ActorAttributes.dispatcher(EventLoopExecutor.DISPATCHER))
                        .run(system);

                assertThat(system.getWhenTerminated()).succeedsWithin(Duration.ofSeconds(30));
            } finally {
                system.terminate();
            }
        }
    }
}
