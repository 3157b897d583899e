package dataswitch.node.rig;

import dataswitch.config.error.SourceLocation;
import dataswitch.config.value.Listener;
import dataswitch.node.PortProbe;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Hands out ports that are free now, from below the range that the kernel gives to outgoing connections. */
public final class FreePorts {
    private static final int FIRST = 20_000;
    private static final int COUNT = 12_000;
    /** Starts at random, so that two builds on one machine seldom meet. */
    private static final AtomicInteger NEXT = new AtomicInteger(new Random().nextInt(COUNT));

    private FreePorts() {}

    public static int free() {
        for (int tries = 0; tries < COUNT; tries++) {
            int port = FIRST + NEXT.getAndIncrement() % COUNT;
            Endpoint endpoint = Endpoint.parse("127.0.0.1", OptionalInt.of(port));
            List<Listener> both = Stream.of(Service.UDP, Service.TCP)
                    .map(service -> new Listener(service, endpoint, new SourceLocation("test", 0)))
                    .toList();
            if (PortProbe.refusals(both).isEmpty()) return port;
        }
        throw new IllegalStateException("no free port");
    }
}
