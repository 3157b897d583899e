package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.loadtest.plot.Chart;
import dataswitch.protocol.Service;
import dataswitch.protocol.air.ControlChannel;
import dataswitch.protocol.air.PacketData;
import dataswitch.protocol.lip.LipControl;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code capacity}. */
@Command(
        name = "capacity",
        header = "Answers a planner's questions about one control channel.",
        description = {
            "The model is slotted ALOHA with reservation. Rates are messages a second.%n",
            "  dataswitch capacity --interval 60s      how many radios at this interval?",
            "  dataswitch capacity --radios 600        what interval for this fleet?",
            "  dataswitch capacity --offered 6.67      how much of this gets through?",
            "  dataswitch capacity --bytes 100         how many slots as packet data?",
            "  dataswitch capacity --svg curve.svg%n"
        })
final class CapacityCommand extends Subcommand {
    private static final int MAX_BITS = 2047;

    @Option(names = "--offered", paramLabel = "RATE", description = "The rate that the radios offer.")
    private @Nullable Double offered;

    @Option(names = "--radios", paramLabel = "N", description = "The size of the fleet in the cell.")
    private @Nullable Integer radios;

    @Option(names = "--interval", paramLabel = "TIME", description = "The time between a radio's reports.")
    private @Nullable Duration interval;

    @Option(
            names = "--bits",
            paramLabel = "N",
            description = "User data, PI included (default: 84, a short LIP report).")
    private @Nullable Integer bits;

    @Option(names = "--half-slots", paramLabel = "N", description = "The length of a message, in place of --bits.")
    private @Nullable Integer halfSlots;

    @Option(names = "--budget", paramLabel = "RATE", description = "Short reports that may be offered (default: 6.67).")
    private double budget = ControlChannel.SAFE_OFFERED_RATE;

    @Option(names = "--bytes", paramLabel = "N", description = "Instead: what a UDP telegram costs as packet data.")
    private @Nullable Integer bytes;

    @Option(names = "--json", description = "Prints one JSON object.")
    private boolean asJson;

    @Option(names = "--svg", paramLabel = "FILE", description = "Draws the curve.")
    private @Nullable Path svg;

    private final ObjectNode json = JsonNodeFactory.instance.objectNode();
    private final List<String> lines = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        checkOptions();
        if (bytes != null) packetData(bytes);
        else controlChannel();
        if (asJson) out().println(json);
        else lines.forEach(out()::println);
        return Main.OK;
    }

    private void packetData(int size) {
        if (size < 0 || size > 65_507) throw misuse("--bytes must be from 0 to 65507.");
        if (Stream.of(offered, radios, interval, bits, halfSlots, svg).anyMatch(Objects::nonNull)) {
            throw misuse("--bytes is about packet data, and goes only with --json.");
        }
        int packet = PacketData.packetBytes(size, Service.UDP, true);
        json.put("bytes", size).put("packet_bytes", packet).put("additional_slots", PacketData.additionalSlots(packet));
        lines.add(size + " bytes make an IP packet of " + packet + ". Additional uplink slots: "
                + PacketData.additionalSlots(packet));
        if (size > PacketData.TRACKING_BYTES) {
            lines.add("That is over the 40 bytes that a tracking telegram should have.");
        }
    }

    private void controlChannel() throws IOException {
        ControlChannel channel = channel();
        double allowed = budget / channel.costInShortReports();
        json.put("peak_throughput", rounded(channel.peakThroughput()))
                .put("offered_at_peak", rounded(channel.offeredAtPeak()))
                .put("budget", rounded(allowed));
        lines.add("peak       " + rounded(channel.peakThroughput()) + " a second, at an offered "
                + rounded(channel.offeredAtPeak()));
        lines.add("budget     " + rounded(allowed) + " offered a second");
        double load = load(allowed);
        double throughput = channel.throughput(load);
        json.put("offered", rounded(load))
                .put("throughput", rounded(throughput))
                .put("within_budget", load <= allowed);
        lines.add("offered    " + rounded(load) + " a second" + (load > allowed ? ", which is over the budget" : ""));
        lines.add("throughput " + rounded(throughput) + " a second, without retries");
        if (svg != null) save(svg, Chart.svg(chart(channel, load)));
    }

    private void checkOptions() {
        if (offered != null && (radios != null || interval != null)) {
            throw misuse("Give --offered, or --radios and --interval.");
        }
        if (offered != null && !(offered >= 0 && offered <= 1e6)) throw misuse("--offered must be from 0 to 1000000.");
        if (radios != null && radios < 1) throw misuse("--radios must be at least 1.");
        if (interval != null && interval.toMillis() < 1) throw misuse("--interval must be above zero.");
        if (bits != null && halfSlots != null) throw misuse("Give --bits or --half-slots.");
        if (bits != null && (bits < 8 || bits > MAX_BITS)) throw misuse("--bits must be from 8 to " + MAX_BITS + ".");
        if (halfSlots != null && (halfSlots < 1 || halfSlots > 1000)) {
            throw misuse("--half-slots must be from 1 to 1000.");
        }
        if (!(budget >= 0.01 && budget <= 1000)) throw misuse("--budget must be from 0.01 to 1000.");
    }

    private ControlChannel channel() {
        int userBits = requireNonNullElse(bits, ControlChannel.SHORT_REPORT_BITS);
        ControlChannel channel =
                halfSlots != null ? new ControlChannel(halfSlots) : ControlChannel.forUserData(userBits);
        if (halfSlots == null) json.put("bits_on_air", ControlChannel.bitsOnAir(userBits));
        json.put("half_slots", channel.halfSlotsPerMessage());
        lines.add("message    " + channel.halfSlotsPerMessage()
                + (channel.halfSlotsPerMessage() == 1 ? " half slot" : " half slots")
                + (halfSlots == null
                        ? ": " + userBits + " bits, " + ControlChannel.bitsOnAir(userBits) + " with headers"
                        : ""));
        return channel;
    }

    /**
     * Returns the offered rate. If only the fleet size or only the interval was given, this also computes the other.
     */
    private double load(double allowed) {
        if (radios == null && interval == null) return requireNonNullElse(offered, allowed);
        double seconds = interval != null ? (double) interval.toMillis() / 1000 : requireNonNull(radios) / allowed;
        long count = radios != null ? radios : (long) (allowed * seconds + 1e-9);
        if (interval == null) seconds = Math.ceil(seconds);
        json.put("radios", count).put("interval_s", seconds);
        lines.add("fleet      " + count + " radios, each every " + rounded(seconds) + " s");
        if (interval == null && seconds <= LipControl.MAX_INTERVAL_S) {
            int settable = LipControl.intervalAtLeast((int) seconds);
            json.put("lip_interval_s", settable);
            lines.add("           the next interval that LIP can set is " + settable + " s");
        }
        return (double) count / seconds;
    }

    private static Chart chart(ControlChannel channel, double load) {
        double widest = Math.max(load, 2 * channel.offeredAtPeak());
        List<Chart.Point> curve = IntStream.rangeClosed(0, 100)
                .mapToDouble(i -> widest * i / 100)
                .mapToObj(x -> new Chart.Point(x, channel.throughput(x)))
                .toList();
        return new Chart(
                "Throughput of the control channel",
                "offered a second",
                "delivered a second",
                List.of(
                        new Chart.Series(
                                "messages of " + channel.halfSlotsPerMessage() + " half slots",
                                Chart.Style.LINE,
                                curve),
                        new Chart.Series(
                                "offered " + rounded(load),
                                Chart.Style.DOTS,
                                List.of(new Chart.Point(load, channel.throughput(load))))));
    }

    private static double rounded(double value) {
        return (double) Math.round(value * 1000) / 1000;
    }
}
