package dataswitch.loadtest.replay.source;

import static dataswitch.loadtest.replay.source.Packets.ACK;
import static dataswitch.loadtest.replay.source.Packets.FIN;
import static dataswitch.loadtest.replay.source.Packets.RST;
import static dataswitch.loadtest.replay.source.Packets.SYN;
import static dataswitch.loadtest.replay.source.Packets.datagram;
import static dataswitch.loadtest.replay.source.Packets.join;
import static dataswitch.loadtest.replay.source.Packets.pcap;
import static dataswitch.loadtest.replay.source.Packets.reply;
import static dataswitch.loadtest.replay.source.Packets.section;
import static dataswitch.loadtest.replay.source.Packets.segment;
import static dataswitch.loadtest.replay.source.Packets.udp;
import static dataswitch.loadtest.replay.source.Packets.v4;
import static dataswitch.loadtest.replay.source.Packets.v6;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.recording.Recorded;
import dataswitch.protocol.recording.RecordingCodec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TelegramReaderTest {
    private static final int RAW = 101;

    @TempDir
    Path folder;

    private final SkipCounter skips = new SkipCounter();
    private final List<ReadError> errors = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({
        "1, 020000000001 020000000002 0800",
        "1, 020000000001 020000000002 88A8 0001 8100 0002 0800",
        "113, 0000 0304 0006 0000000000000000 0800",
        "276, 0800 0000 00000001 0304 00 06 0000000000000000",
        "0, 02000000",
        "108, 00000002",
        "101, ''"
    })
    void theDatagramIsReadFromEachLinkLayerWithoutThePadding(int linkType, String header) throws IOException {
        assertThat(read(pcap(linkType, join(Bytes.hex(header), datagram("hi"), Bytes.of(0, 0, 0)))))
                .containsExactly(new Recorded(
                        1_000_005_000, Service.UDP, 6400, IpAddress.v4(0xC0000201), 5000, Bytes.utf8("hi")));
    }

    @Test
    void eachFileAndSectionHasItsOwnByteOrderAndResolution() throws IOException {
        assertThat(read(
                        pcap(BIG_ENDIAN, 0xA1B23C4D, RAW, datagram("a")),
                        section(BIG_ENDIAN, 9, "b").concat(section(LITTLE_ENDIAN, 0x80 | 10, "c"))))
                .extracting(Recorded::epochNs)
                .containsExactly(2048L, 1_000_000_005L, 2_000_000_000L);
    }

    @Test
    void fragmentsAreJoinedInAnyOrder() throws IOException {
        Bytes whole = udp("0123456789abcdef");
        assertThat(texts(pcap(
                        RAW,
                        v4(17, 2, whole.drop(16)),
                        v4(17, 0x2000, whole.slice(0, 16)),
                        v6(44, join(Bytes.hex("1100 0010 00000009"), whole.drop(16))),
                        v6(0, join(Bytes.hex("2C00 000000000000 1100 0001 00000009"), whole.slice(0, 16))),
                        v4(17, 2, whole.drop(16)))))
                .containsExactly("0123456789abcdef", "0123456789abcdef");
        assertThat(skips.counts()).isEqualTo(Map.of("datagrams that lack a fragment", 1L));
    }

    @Test
    void aConnectionIsOneTelegramDespiteDisorderRepeatsWrappingAndRotation() throws IOException {
        int syn = Integer.MAX_VALUE - 2;
        assertThat(texts(
                        pcap(RAW, segment(SYN, syn, ""), reply(SYN | ACK, syn + 1), segment(FIN, syn + 5, "ef")),
                        pcap(
                                RAW,
                                segment(ACK, syn + 1, "abc"),
                                segment(ACK, syn + 2, "bcd"),
                                segment(FIN, syn + 5, "ef"))))
                .containsExactly("abcdef");
        assertThat(skips.counts()).isEmpty();
    }

    @Test
    void theSwitchsCloseEndsAQuietTelegramAndThePortsCanBeUsedAgain() throws IOException {
        assertThat(texts(pcap(
                        RAW,
                        segment(SYN, 0, ""),
                        segment(ACK, 1, "a"),
                        reply(FIN, 2),
                        segment(SYN, 50, ""),
                        segment(FIN, 51, "b"))))
                .containsExactly("a", "b");
    }

    @Test
    void packetsThatMakeNoWholeTelegramAreCountedByReason() throws IOException {
        assertThat(texts(
                        pcap(
                                RAW,
                                segment(ACK, 7, "joined"),
                                segment(FIN, 13, "late"),
                                segment(SYN, 100, ""),
                                segment(ACK, 101, "reset"),
                                segment(RST, 106, ""),
                                segment(SYN, 200, ""),
                                segment(FIN, 201, ""),
                                segment(SYN, 300, ""),
                                segment(FIN, 305, "gap"),
                                datagram("snapped").slice(0, 30),
                                v4(1, 0, Bytes.of(8, 0))),
                        pcap(1, Bytes.hex("020000000001 020000000002 0806 0001")),
                        pcap(105, Bytes.of(1))))
                .isEmpty();
        assertThat(skips.counts())
                .isEqualTo(Map.of(
                        "TCP connections whose start was not captured", 1L,
                        "TCP connections that were reset, lack a part or did not end", 2L,
                        "TCP connections that carried nothing", 1L,
                        "packets that are malformed, or cut short by the snapshot length", 1L,
                        "packets that are neither UDP nor TCP", 1L,
                        "packets that are not IP", 1L,
                        "packets of the unknown link type 105", 1L));
    }

    @Test
    void partialMessagesAreEvictedOldestFirstWhenMemoryOrTimeRunsOut() {
        AtomicLong lost = new AtomicLong();
        ReassemblyTable<Integer> table = new ReassemblyTable<>(lost::incrementAndGet);
        FragmentBuffer large = new FragmentBuffer();
        large.add(1, Bytes.wrap(new byte[1 << 20]));
        for (int key = 0; key < 100; key++) table.put(key, large, 0, key);
        assertThat(lost).hasValue(37);
        table.expire(30_000_000_099L);
        assertThat(lost).hasValue(99);
        assertThat(table.take(99)).isNotNull();
    }

    @Test
    void theRecordingsOfSeveralNodesAreMergedByTime() throws IOException {
        assertThat(texts(recording(5, 6), recording(2, 3, 7), recording(1, 4)))
                .containsExactly("1", "2", "3", "4", "5", "6", "7");
    }

    @Test
    void aFileThatIsCutAnywhereInItsLastRecordPlaysUpToThereAndSaysSo() throws IOException {
        for (Bytes file : samples()) {
            for (int missing = 1; missing < 30; missing++) {
                errors.clear();
                assertThat(texts(file.slice(0, file.size() - missing))).containsExactly("1");
                assertThat(errors)
                        .singleElement()
                        .matches(error -> !error.isDamage() && error.text().contains("cut off"));
            }
        }
    }

    @Test
    void aDamagedLengthIsNotMistakenForTruncation() throws IOException {
        byte[] file = recording(1, 2).toArray();
        file[recording(1).size() + 2] ^= 1;
        assertThat(texts(Bytes.wrap(file))).containsExactly("1");
        assertThat(errors).singleElement().matches(ReadError::isDamage);
    }

    @Test
    void noDamagedByteCausesACrash() throws IOException {
        for (Bytes file : samples()) {
            for (int at = 0; at < file.size(); at++) {
                byte[] damaged = file.toArray();
                damaged[at] ^= (byte) 0x8F;
                assertThat(read(Bytes.wrap(damaged))).hasSizeLessThan(3);
            }
        }
    }

    @Test
    void aGzippedFileIsUnpacked() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(recording(1, 2).toArray());
        }
        assertThat(texts(Bytes.wrap(packed.toByteArray()))).containsExactly("1", "2");
    }

    @Test
    void aLaterVersionIsRefusedByName() throws IOException {
        Path file = Files.write(
                folder.resolve("later"),
                RecordingCodec.MAGIC.concat(Bytes.of(0, 2)).toArray());
        assertThatThrownBy(() -> new Playlist(List.of(file), errors::add)).hasMessageContaining("version 2");
    }

    private static List<Bytes> samples() {
        return List.of(
                recording(1, 2),
                pcap(RAW, datagram("1"), datagram("2")),
                section(BIG_ENDIAN, 6, "1").concat(section(LITTLE_ENDIAN, 6, "2")));
    }

    private static Bytes recording(int... times) {
        return IntStream.of(times)
                .mapToObj(time -> new Recorded(time, Service.SDS, 1, TetraAddress.of(7000), 0, Bytes.utf8("" + time)))
                .map(RecordingCodec::encode)
                .reduce(RecordingCodec.FILE_HEADER, Bytes::concat);
    }

    private List<String> texts(Bytes... files) throws IOException {
        return read(files).stream().map(it -> it.telegram().text(UTF_8)).toList();
    }

    private List<Recorded> read(Bytes... files) throws IOException {
        for (int i = 0; i < files.length; i++) Files.write(folder.resolve("file" + i), files[i].toArray());
        List<Recorded> all = new ArrayList<>();
        Playlist playlist = new Playlist(List.of(folder), errors::add);
        try (TelegramReader reader = new TelegramReader(playlist, (service, receiver) -> true, skips, errors::add)) {
            for (CapturedTelegram captured = reader.next(); captured != null; captured = reader.next()) {
                all.add(captured.recorded());
            }
        }
        return all;
    }
}
