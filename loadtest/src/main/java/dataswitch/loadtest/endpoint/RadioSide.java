package dataswitch.loadtest.endpoint;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.protocol.tetra.SdsType;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The switch's radio, as its simulated handsets see it. A radio passes on only what its host has asked for. */
final class RadioSide implements HandsetSender.SwitchSide {
    /** A pseudo-terminal's buffer holds this many lines of the greatest length. */
    private static final int MAX_BACKLOG = 4;

    /** The set-up is taken as finished when the host has asked for nothing new for this long. */
    private static final long SET_UP_NS = SECONDS.toNanos(3);

    private final Air air;
    private final SimulatedRadio radio;
    private final Path device;
    private List<SdsKind> requested = List.of();
    private long requestedNs;

    RadioSide(Air air, SimulatedRadio radio, Path device) {
        this.air = air;
        this.radio = radio;
        this.device = device;
    }

    @Override
    public Air air() {
        return air;
    }

    @Override
    public boolean accepts(SdsKind kind) {
        return isRequested(kind) && air.backlog() < MAX_BACKLOG && radio.hasHostReadAll();
    }

    @Override
    public boolean hasReadAll() {
        return radio.hasHostReadAll();
    }

    @Override
    public Optional<String> whyNever(SdsKind kind) {
        if (isRequested(kind)) return Optional.empty();
        List<SdsKind> now = Stream.concat(
                        Stream.of(SdsType.values())
                                .filter(type -> type != SdsType.TYPE_4)
                                .map(type -> new SdsKind(type, 0, false)),
                        IntStream.range(0, 256).mapToObj(SdsKind::ofPi))
                .filter(this::isRequested)
                .toList();
        if (!now.equals(requested)) {
            requested = now;
            requestedNs = System.nanoTime();
        }
        if (now.isEmpty() || System.nanoTime() - requestedNs < SET_UP_NS) return Optional.empty();
        return Optional.of("The switch has set up the radio " + device + " for " + now + ", and not for " + kind
                + ". After the path, name what the gateway carries, and not its id: its PI, status, type1, type2 or"
                + " type3, as in 'pei " + device + " status'.");
    }

    private boolean isRequested(SdsKind kind) {
        return radio.passesOn(kind.type().aiService(), kind.pi());
    }
}
