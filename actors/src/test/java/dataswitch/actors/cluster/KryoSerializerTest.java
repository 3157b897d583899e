package dataswitch.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.actors.subscriber.EntityCommand;
import dataswitch.actors.telegram.Precedence;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Imei;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import java.io.NotSerializableException;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** These bytes are what this release puts on the wire. The next release must read them, or it cannot join. */
class KryoSerializerTest {
    private static final Address V4 = new Address(IpAddress.v4(0x7F00_0002), 6400);
    private static final Address V6 = new Address(new IpAddress(0, 1), 1);
    private static final Address RADIO = new Address(TetraAddress.of(7034), 130);

    private final KryoSerializer serializer = new KryoSerializer();

    static Stream<Arguments> talkBetweenNodes() {
        return Stream.of(
                Arguments.of(
                        new ClusterRpc.Ask(1, 2, Bytes.utf8("hi")), "1D 0100000000000000 0200000000000000 02 6869"),
                Arguments.of(new ClusterRpc.Answer(2, Bytes.utf8("hi")), "1E 0200000000000000 02 6869"),
                Arguments.of(
                        new PeerMessage.Ack(1, 2, List.of("ip.7"), 300), "19 0100000000000000 02 01 69702EB7 AC02"),
                Arguments.of(new PeerMessage.ReplicationAck(1, 2), "1C 0100000000000000 02"),
                Arguments.of(
                        new PeerMessage.ReplicationBatch(1, 2, List.of(Bytes.utf8("hi"))),
                        "1B 0100000000000000 02 01 02 6869"));
    }

    static Stream<Arguments> batchWithIdentities() {
        WireTelegram telegram = new WireTelegram(
                V4,
                V4,
                5,
                Bytes.EMPTY,
                Bytes.EMPTY,
                6,
                Precedence.EMERGENCY,
                9,
                new WireTelegram.Identity(7, 2, -1, null));
        return Stream.of(Arguments.of(
                new PeerMessage.Batch(1, 2, 3, List.of(new PeerMessage.ShardBatch("ip.7", false, List.of(telegram)))),
                "18 0100000000000000 0200000000000000 03 01 69702EB7 00 01"
                        + " 00 0200007F 8032 00 0200007F 8032 05 00 00 06 02 0900000000000000 0700000000000000 02 01"));
    }

    static Stream<Arguments> messages() {
        PeerMessage.Profile profile = new PeerMessage.Profile(
                "ab",
                true,
                List.of("radio"),
                List.of(new PeerMessage.Socket(Service.UDP, new Endpoint(IpAddress.v4(1), 2))));
        return Stream.of(
                Arguments.of(EntityCommand.Control.START, "16 53544152D4"),
                Arguments.of(
                        new PeerMessage.Batch(
                                1,
                                2,
                                3,
                                List.of(new PeerMessage.ShardBatch(
                                        "ip.7",
                                        false,
                                        List.of(new WireTelegram(
                                                V4,
                                                V4,
                                                5,
                                                Bytes.EMPTY,
                                                Bytes.EMPTY,
                                                6,
                                                Precedence.ORDINARY,
                                                9,
                                                null))))),
                        "18 0100000000000000 0200000000000000 03 01 69702EB7 00 01"
                                + " 00 0200007F 8032 00 0200007F 8032 05 00 00 06 00 0900000000000000"),
                Arguments.of(
                        new PeerMessage.Status(
                                1,
                                2,
                                OptionalLong.of(3),
                                List.of(new PeerMessage.OwnedShard("ip.7", 4, true)),
                                List.of(5L),
                                profile),
                        "17 0100000000000000 0200000000000000 01 0300000000000000 01 69702EB7 0400000000000000 01"
                                + " 01 0500000000000000 61E2 01 01 72616469EF 01 5544D0 00 01000000 02"),
                Arguments.of(
                        new PeerMessage.Batch(
                                1,
                                2,
                                3,
                                List.of(new PeerMessage.ShardBatch(
                                        "ip.7",
                                        false,
                                        List.of(new WireTelegram(
                                                RADIO,
                                                V4,
                                                5,
                                                Bytes.utf8("<"),
                                                Bytes.utf8("hi"),
                                                6,
                                                Precedence.location("ab"),
                                                0,
                                                null))))),
                        "18 0100000000000000 0200000000000000 03 01 69702EB7 00 01"
                                + " 02 FFFFFFFF 7A1B0000 8201 00 0200007F 8032 05 01 3C 02 6869 06 01 61E2"));
    }

    static Stream<Arguments> natBindings() {
        return Stream.of(
                Arguments.of(
                        new PeerMessage.NatBindings(
                                1,
                                Stream.of(new Msisdn("12"), new Imei("34"), new Mailbox("a", "b"))
                                        .map(it -> new PeerMessage.NatBinding(new Address(it, 1), 9))
                                        .toList()),
                        "1A 0100000000000000 03 03 31B2 01 09 04 33B4 01 09 05 6140E2 01 09"),
                Arguments.of(
                        new PeerMessage.NatBindings(1, List.of(new PeerMessage.NatBinding(V6, 9))),
                        "1A 0100000000000000 01 01 0000000000000000 0100000000000000 01 09"));
    }

    @ParameterizedTest
    @MethodSource({"messages", "natBindings", "batchWithIdentities", "talkBetweenNodes"})
    void eachMessageHasItsGoldenBytesAndMayGrowAtItsEnd(Object message, String hex) throws NotSerializableException {
        assertThat(Bytes.wrap(serializer.toBinary(message)).toHex())
                .isEqualTo(Bytes.hex(hex).toHex());
        assertThat(serializer.manifest(message)).isEqualTo("1");
        assertThat(serializer.fromBinary(Bytes.hex(hex).toArray(), "1")).isEqualTo(message);
        assertThat(serializer.fromBinary(Bytes.hex(hex + "FFFF").toArray(), "1"))
                .isEqualTo(message);
    }

    @ParameterizedTest
    @CsvSource({
        "2, 1653544152D4",
        "1, ''",
        "1, 01006A6176612E696F2E46696CE5",
        "1, 0361E2",
        "1, 63",
        "1, 190100000000000000 02 FFFFFFFF07"
    })
    void anUnknownOrDamagedMessageIsSkipped(String manifest, String hex) {
        assertThatThrownBy(() -> serializer.fromBinary(Bytes.hex(hex).toArray(), manifest))
                .isInstanceOf(NotSerializableException.class);
    }

    @Test
    void aDestinationsShardNeverChanges() {
        assertThat(ShardNames.of(6400, IpAddress.v4(0x7F00_0002))).isEqualTo("ip.10");
        assertThat(ShardNames.of(130, TetraAddress.of(7034))).isEqualTo("via.130.2");
    }
}
