package dataswitch.actors.air;

import dataswitch.actors.location.LocationService;
import dataswitch.actors.subscriber.DownlinkPacing;
import dataswitch.actors.subscriber.DownlinkRateLimiter;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.FailureListener;
import dataswitch.streams.net.EventLoops;
import dataswitch.streams.net.LoopTasks;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Limits this node to its share of each configured cell's downlink. A radio link that forms a cell by itself is not
 * limited here, because the link does its own pacing.
 */
public final class Downlinks implements DownlinkPacing {

    private final AirControl air;
    private final LocationService locations;
    private final IntSupplier sendingNodes;
    private final EventLoops timers;
    private final FailureListener failures;
    private final Map<String, DownlinkRateLimiter> limiters = new ConcurrentHashMap<>();

    public Downlinks(
            AirControl air,
            LocationService locations,
            IntSupplier sendingNodes,
            EventLoops timers,
            FailureListener failures) {
        this.air = air;
        this.locations = locations;
        this.sendingNodes = sendingNodes;
        this.timers = timers;
        this.failures = failures;
    }

    @Override
    public @Nullable DownlinkRateLimiter limiterOf(Subscriber radio) {
        return air.configuredCellOf(radio)
                .map(cell -> limiters.computeIfAbsent(cell.name(), name -> new DownlinkRateLimiter(() -> gapNs(name))))
                .orElse(null);
    }

    private long gapNs(String name) {
        CellSettings cell = air.cells().get(name);
        return cell == null ? 0 : Math.round(1e9 * Math.max(1, sendingNodes.getAsInt()) / cell.downlinkRate());
    }

    @Override
    public boolean isInEmergency(Subscriber radio) {
        return locations
                .tracks()
                .ofRadio(radio)
                .filter(track -> track.isInEmergency(locations.nowMs()))
                .isPresent();
    }

    @Override
    public long nowNs() {
        return System.nanoTime();
    }

    @Override
    public void after(long delayNs, Runnable task) {
        new LoopTasks(timers.next(), failures).after(delayNs, task);
    }
}
