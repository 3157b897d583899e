package dataswitch.node.benchmark;

import static java.util.stream.Collectors.joining;

import dataswitch.actors.cluster.KryoSerializer;
import dataswitch.actors.cluster.PeerMessage;
import dataswitch.actors.cluster.WireTelegram;
import dataswitch.actors.routing.Copies;
import dataswitch.actors.routing.Router;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.endpoint.AddressRange;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Position;
import dataswitch.protocol.Service;
import dataswitch.protocol.lip.LipDecoder;
import dataswitch.protocol.lip.LipPdu;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.TrackingRecord;
import dataswitch.protocol.sms.SmsCodec;
import dataswitch.protocol.sms.SmsPdu;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import java.io.IOException;
import java.io.NotSerializableException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The cost of each step for one telegram. {@link CostsBenchmark} runs these methods under JMH. */
@State(Scope.Thread)
public class Costs {
    private static final int BATCH = 256;

    private Bytes telegram = Bytes.utf8("<127.128.0.1 6400>" + "x".repeat(40));
    private Address address = new Address(AddressRange.firstSender(Service.UDP), 6400);
    private Bytes text = Bytes.hex("8204C901").concat(Bytes.utf8("x".repeat(40)));
    private Bytes lip = LipRadio.shortReport(new Position(-33.925, 18.425), LipRadio.INTERVAL);
    private Bytes sms = Bytes.hex("00040B917238214365F70000623010015100000AE8329BFD4697D9EC37");
    private Bytes record = Bytes.utf8("7034,1,20260301,101500,-33.92500,18.42500,49.0,N");
    private final KryoSerializer kryo = new KryoSerializer();
    private final PeerMessage.Batch batch = new PeerMessage.Batch(
            1,
            2,
            3,
            List.of(new PeerMessage.ShardBatch(
                    "7",
                    false,
                    Collections.nCopies(
                            BATCH,
                            new WireTelegram(
                                    address,
                                    address,
                                    6400,
                                    telegram.slice(0, 18),
                                    telegram.drop(18),
                                    100,
                                    Precedence.ORDINARY,
                                    1,
                                    new WireTelegram.Identity(1, 0, 300_000_000, null))))));
    private final byte[] batchBytes = kryo.toBinary(batch);

    /** A route for each sender. The routes are looked up in an order that no cache can predict. */
    @State(Scope.Thread)
    public static class Table {
        @Param({"100", "100000"})
        public int routes;

        private Router router;
        private GatewaySettings gateway;
        private AddressRange senders;
        private int next;

        @Setup
        public void read() throws IOException, InvalidConfiguration {
            senders = new AddressRange(AddressRange.firstSender(Service.UDP), routes);
            Path file = Files.createTempFile("routes", ".conf");
            Files.writeString(
                    file,
                    IntStream.range(0, routes)
                            .mapToObj(i -> "{ from = \"" + senders.get(i) + " 6400\", to = \"127.128.0.1 6400\" }")
                            .collect(joining("\n", """
                            dataswitch.applications.a {
                            gateways.6400 { service = udp, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
                            routes = [""", "]}")));
            SwitchSettings settings = SettingsReader.read(file);
            Files.delete(file);
            router = new Router(settings, IpAddress::isLoopback, Router.ReplyPorts.NONE);
            gateway = settings.gateways().get(6400);
        }

        private final Copies copies = Copies.unsent();

        List<RoutingDecision> route(Bytes telegram) {
            next = (next + 7919) % routes;
            copies.restart(copies.id(), 0, null, false);
            router.route(gateway, senders.get(next), 40_000, telegram, copies);
            return copies.decisions();
        }
    }

    @Benchmark
    public HeaderCodec.Result splitHeader() {
        return HeaderCodec.split(telegram);
    }

    @Benchmark
    public Bytes writeHeader() {
        return HeaderCodec.encode(address);
    }

    @Benchmark
    public SdsMessage decodeSds() {
        return SdsCodec.decode(SdsType.TYPE_4, text);
    }

    @Benchmark
    public LipPdu decodeLip() {
        return LipDecoder.decode(lip);
    }

    @Benchmark
    public SmsPdu decodeSms() {
        return SmsCodec.decode(sms);
    }

    @Benchmark
    public Reading readTrackingRecord() {
        return new TrackingRecord().read(record, Instant.EPOCH);
    }

    @Benchmark
    public List<RoutingDecision> routeByHeader(Table table) {
        return table.route(telegram);
    }

    @Benchmark
    public List<RoutingDecision> routeByTable(Table table) {
        return table.route(record);
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public byte[] writeKryo() {
        return kryo.toBinary(batch);
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public Object readKryo() throws NotSerializableException {
        return kryo.fromBinary(batchBytes, "1");
    }
}
