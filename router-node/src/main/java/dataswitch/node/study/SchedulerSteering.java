package dataswitch.node.study;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.air.CellScheduler;
import dataswitch.actors.air.Demand;
import dataswitch.actors.location.Grant;
import dataswitch.config.location.AirShare;
import dataswitch.config.location.CellSettings;
import dataswitch.loadtest.cell.Agency;
import dataswitch.loadtest.cell.Steering;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.lip.LipHandler;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.tetra.Pi;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** The scheduler and the LIP codec that a node runs, with their defaults, joined to simulated radios. */
public final class SchedulerSteering implements Steering {
    private final LipHandler lip = new LipHandler();
    private final Map<Address, Grant> grants = new HashMap<>();
    private final CellScheduler scheduler;

    public SchedulerSteering(List<Agency> agencies, double budget, BiConsumer<Integer, Bytes> downlink) {
        scheduler = new CellScheduler(
                CellSettings.usual("simulated", budget),
                order -> downlink.accept(((TetraAddress) order.radio().subscriber()).ssi(), order.pdu()),
                grant -> grants.put(grant.radio(), grant),
                0);
        Map<Address, Demand> demands = new LinkedHashMap<>();
        for (Agency agency : agencies) {
            Demand.Wish wish = new Demand.Wish(
                    agency.name(), new AirShare(AirShare.DEFAULT.priority(), agency.weight(), 0), agency.intervalS());
            for (int i = 0; i < agency.radios(); i++) {
                demands.put(address(demands.size()), new Demand(List.of(wish), false));
            }
        }
        scheduler.want(demands, radio -> Optional.empty(), 0);
    }

    private static Address address(int radio) {
        return new Address(TetraAddress.of(radio), Pi.LIP);
    }

    @Override
    public void heard(int radio, Bytes report, long nowMs) {
        scheduler.uplink(1);
        if (lip.read(report, Instant.ofEpochMilli(nowMs)) instanceof Reading.Reports reports) {
            reports.all().forEach(it -> scheduler.heard(address(radio), it.reason(), nowMs));
        }
    }

    @Override
    public long advance(long nowMs) {
        return scheduler.advance(nowMs);
    }

    @Override
    public int grantedS(int radio) {
        return requireNonNull(grants.get(address(radio))).grantedS();
    }
}
