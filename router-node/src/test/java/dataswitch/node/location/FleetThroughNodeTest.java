package dataswitch.node.location;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.AccessParameters;
import dataswitch.loadtest.cell.Agency;
import dataswitch.loadtest.cell.CellRun;
import dataswitch.loadtest.cell.Conditions;
import dataswitch.loadtest.cell.Drive;
import dataswitch.loadtest.cell.ReportScheduler;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRouter;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/**
 * The simulated fleet and channel of {@code simulate cell fleet}, in real time, against a node behind a router link.
 */
class FleetThroughNodeTest extends WithTetra {
    private static final int RADIOS = 12;
    private static final int FIRST_SSI = 7000;
    private static final String HOST = "48888";

    /** The simulation's scheduler is the node: messages go through the router, and estimates come from the API. */
    private static final class NodeAsScheduler implements ReportScheduler {
        private final Air air;
        private final BlockingQueue<AirMessage> commands;
        private final BiConsumer<Integer, Bytes> downlink;
        private final long startNs = System.nanoTime();

        NodeAsScheduler(Air air, BlockingQueue<AirMessage> commands, BiConsumer<Integer, Bytes> downlink) {
            this.air = air;
            this.commands = commands;
            this.downlink = downlink;
        }

        @Override
        public void onMessage(int radio, Bytes pdu, long nowMs) {
            air.send(String.valueOf(FIRST_SSI + radio), HOST, AirMessage.TYPE_4, "0A" + pdu.toHex());
        }

        @Override
        public void onOtherMessage() {}

        /** Holds the simulation back to real time. */
        @Override
        public long advance(long nowMs) {
            try {
                AirMessage command = commands.poll(nowMs - (System.nanoTime() - startNs) / 1_000_000, MILLISECONDS);
                if (command == null) return nowMs + 100;
                downlink.accept(
                        Integer.parseInt(command.to()) - FIRST_SSI,
                        Bytes.hex(command.hex()).drop(1));
                return nowMs;
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        }

        @Override
        public int grantedS(int radio) {
            return 0;
        }

        @Override
        public Optional<Shown> shown(int radio, long nowMs) {
            return Optional.of(
                            Http.get(rig.adminPort(), "/api/v1/radios/fleet/" + (FIRST_SSI + radio) + "?estimate=true"))
                    .filter(answer -> answer.status() == 200)
                    .map(answer -> answer.json().get("estimate"))
                    .map(it -> new Shown(
                            new Position(
                                    it.get("latitude").asDouble(),
                                    it.get("longitude").asDouble()),
                            it.get("uncertainty_m").asDouble()));
        }
    }

    @Test
    void theNodeSetsTheTriggersAndItsEstimatesBeatTheLastFixes() throws IOException {
        BlockingQueue<AirMessage> commands = new LinkedBlockingQueue<>();
        Air air = rig.own(new Air(commands::add, null, Set.of()));
        rig.own(SimulatedRouter.start(air, Rig.endpoint("127.0.0.1", rig.c()), 48_888, 7));
        rig.configure("""
                links.radio$A { type = sdr, connect = "127.0.0.1:$C", issi = 48888, pass-number = 7, simple-pis = on }
                cells.town$A.radios = "*"
                applications.fleet {
                  gateways.$B = ${sds} { pi = 10, handler = lip }
                  locations.track = [{ radios = "7000-7011", accuracy = 200m }]
                }""");
        Rig.eventually(() -> assertThat(commands).hasSize(3 * RADIOS));
        Position start = new Position(0, 0);
        Drive straight =
                Drive.through(List.of(new Drive.Waypoint(0, start), new Drive.Waypoint(3000, start.moved(45_000, 90))));
        Conditions conditions =
                new Conditions(AccessParameters.FITTED, List.of(straight), 0.85, 1, 0, 0, 0, Optional.empty());
        CellRun.Plan plan = new CellRun.Plan(
                List.of(new Agency("fleet", RADIOS, 3600, 1, 200)),
                6.67,
                Duration.ofSeconds(48),
                Duration.ofSeconds(18),
                20,
                0,
                1,
                conditions);

        CellRun.Outcome outcome = CellRun.of(
                plan, Optional.of((agencies, budget, downlink) -> new NodeAsScheduler(air, commands, downlink)));

        assertThat(outcome.estimated().within200m()).isGreaterThan(0.85);
        assertThat(outcome.estimated().within100m())
                .isGreaterThan(outcome.lastFix().within100m() + 0.2);
        Rig.eventually(() -> assertThat(rig.metrics().sum("dataswitch_location_timeliness_total", "application=fleet"))
                .isPositive());
    }
}
