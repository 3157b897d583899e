package dataswitch.node.tetra;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Peer;
import dataswitch.node.rig.ScriptedRadio;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.junit.jupiter.api.Test;

/** Checks the literal bytes that the links write and read, without a simulator. */
class WireFormatTest extends WithTetra {
    private static final String OK = ScriptedRadio.OK;
    private static final String TAKEN = "\r\n+CMGS: 0\r\n" + OK;

    @Test
    void theDimetraDialectIsThatOfTheTrainingLogs() throws IOException {
        ScriptedRadio radio = scriptedRadio();
        Peer application = tetra.configure(
                tetra.pei("radio", "dialect = dimetra, references = 1-255"),
                "pi = 192, subscribers = \"*\", source-header = off, reports-to = sender");
        radio.expect("AT\r").say("\r\nOK\r\n");
        radio.expect("AT+CSDS=?\r").say("\r\n+CSDS: (0)\r\n\r\nOK\r\n");
        radio.expect("AT+CSDS=0\r").say("\r\n+CSDS: 1,1\r\n\r\nOK\r\n");
        radio.expect("AT+CMGS=0,1,0,8\rC0\u001A").say("\r\n+CMGS: 0\r\n\r\nOK\r\n");

        application.send("<828 $B>Hello");
        radio.expect("AT+CMGS=828,1,0,64\rC0040148656C6C6F\u001A").say("\r\n+CMGS: 0\r\n\r\nOK\r\n");
        application.expect("<828 $B>report taken 1 - Hello");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
        radio.say("\r\n+CMT: 828,1,32,4\r\nC0100001\r\n");
        application.expect("<828 $B>report received 1 00 Hello");

        radio.say("\r\n+CMT: 9002095,1,64,4\r\nC0060848656C6C6F\r\n");
        application.expect("<9002095 $B>Hello");
        radio.expect("AT+CMGS=9002095,1,0,32\rC0100008\u001A").say(TAKEN);
        radio.say("\r\n+CMT: ,9002095,1,32\r\nC0020921\r\n\r\n");
        application.expect("<9002095 $B>!");
    }

    @Test
    void theEtsiDialectStartsUpAndSendsTextStatusAndTsi() throws IOException {
        ScriptedRadio radio = scriptedRadio();
        Peer application = rig.udp("127.0.0.2", rig.a());
        tetra.reconfigure(
                tetra.pei("radio", "startup = [\"AT+CTSP=2,0,0\"]"),
                "pi = 130, source-header = off, subscribers = \"*\"",
                "$C = ${sds} { sds-type = status, format = text }");
        radio.startUp()
                .accept("AT+CTSP=2,0,0", "AT+CTSP=1,2,20", "AT+CTSP=1,3,130", "AT+CTSP=1,3,138", "AT+CTSP=1,3,140");

        application.send("<7001 $B>Grüß");
        radio.accept("AT+CTSDS=12,0")
                .expect("AT+CMGS=7001,64\r\n820480014772FCDF\u001A")
                .say(TAKEN + "\r\n+CMGS: 0,4,128\r\n");
        application.send("<7001 $C>0x8004");
        radio.accept("AT+CTSDS=13,0").expect("AT+CMGS=7001,16\r\n8004\u001A").say(TAKEN + "\r\n+CMGS: 0,4\r\n");
        application.send("<7001 $B>Ω");
        radio.accept("AT+CTSDS=12,0")
                .expect("AT+CMGS=7001,48\r\n8204811A03A9\u001A")
                .say(TAKEN + "\r\n+CMGS: 0,4,129\r\n");
        application.send("<204133700007001 $B>a");
        radio.accept("AT+CTSDS=12,1")
                .expect("AT+CMGS=204133700007001,40\r\n8204800161\u001A")
                .say(TAKEN + "\r\n+CMGS: 0,4,128\r\n");
        application.send("<16777215 $B>a");
        radio.accept("AT+CTSDS=12,0")
                .expect("AT+CMGS=16777215,40\r\n8202800161\u001A")
                .say(TAKEN + "\r\n+CMGS: 0,4,128\r\n");

        // A radio of our own network is known by its SSI, and a foreign one by its TSI.
        radio.say("\r\n+CTSDSR: 12,262100100007001,1,262100100001000,1,40,1\r\n8202010161\r\n");
        radio.say("\r\n+CTSDSR: 12,204133700007001,1,1000,0,40\r\n8202010162\r\n");
        application.expect("<7001 $B>a", "<204133700007001 $B>b");

        tetra.reconfigure(
                tetra.pei("radio", "startup = [\"AT+CTSP=2,0,0\"]"),
                "pi = 130, long-text = off",
                "$C = ${sds} { sds-type = status }");
        radio.accept("AT+CTSP=0,3,138", "AT+CTSP=0,3,140");
    }

    @Test
    void reportsAreAnsweredAndRepeatsDropped() throws IOException {
        ScriptedRadio radio = scriptedRadio();
        Peer application = tetra.configure(tetra.pei("radio", "transmit-timeout = 0s"), "pi = 192");
        radio.startUp().accept("AT+CTSP=1,2,20", "AT+CTSP=1,3,192");
        for (int repeat = 0; repeat < 2; repeat++) {
            radio.say("\r\n+CTSDSR: 12,7001,0,1000,0,32\r\nC00C0561\r\n");
            radio.expectSend("12,0", "7001,32", "C0100005").say(TAKEN);
            radio.expectSend("12,0", "7001,32", "C0100205").say(TAKEN);
        }
        radio.say("\r\n+CTSDSR: 12,7001,0,9000,0,32\r\nC0040662\r\n"); // To a group: no report is sent.
        radio.say("\r\n+CTSDSR: 12,8001,0,1000,0,32\r\nC0040763\r\n"); // Unlisted sender: no report either.
        radio.say("\r\n+CTSDSR: 12,7001,0,1000,0,32\r\nC0184A09\r\n");
        radio.expectSend("12,0", "7001,32", "C0205909").say(TAKEN);
        application.expect("<7001 $B>a", "<7001 $B>b");
        rig.awaitDropped(rig.b(), "duplicate", 1);
        rig.awaitDropped(rig.b(), "unknown-source", 1);
    }

    @Test
    void theRouterGetsTheFramesOfTheTrainingSlides() throws IOException {
        ServerSocket router = rig.own(new ServerSocket(rig.c(), 1, InetAddress.getByName("127.0.0.1")));
        Peer application = tetra.configure(
                "links.radio$A { type = sdr, connect = \"127.0.0.1:$C\", issi = 48888, pass-number = 167897530 }\n",
                "pi = 130, format = raw, source-header = off, subscribers = 9802");
        application.send("<9802 $B>abc");

        Socket refused = rig.own(router.accept());
        expect(refused, "0009020A01E9BA00BEF800");
        say(refused, "000A030A01E9BA00BEF80007");
        assertThat(refused.getInputStream().read()).isEqualTo(-1);

        Socket host = rig.own(router.accept());
        expect(host, "0009020A01E9BA00BEF800");
        say(host, "000A030A01E9BA00BEF80000");
        expect(host, "00160000BEF800264A826000000048008000000000616263");

        say(host, "0003 09FFFF  0000  0003 000000"); // An unknown PDU, an empty frame, and data cut short.
        for (char digit = 0; digit < 24; digit++) {
            say(host, "00160000264A00BEF8826005000048008000000000646566".substring(2 * digit, 2 * digit + 2));
        }
        application.expect("<9802 $B>def");
        tetra.awaitLinkDropped("malformed", 2);
        assertThat(tetra.events("unknown-pdu")).isOne();
    }

    @Test
    void simplePisHaveTheirUserDataAtOffset15AndTheirLengthInBits() throws IOException {
        ServerSocket router = rig.own(new ServerSocket(rig.c(), 1, InetAddress.getByName("127.0.0.1")));
        Peer application = tetra.configure(
                "links.radio$A { type = sdr, connect = \"127.0.0.1:$C\", issi = 48888,"
                        + " pass-number = 1, simple-pis = on }\n",
                "pi = 64, source-header = off, subscribers = 9802");
        Socket host = rig.own(router.accept());
        expect(host, "0009020000000100BEF800");
        say(host, "000A030000000100BEF80000");
        application.send("<9802 $B>abc");
        application.send("<9802 $B>abc");
        expect(host, "00100000BEF800264A406001000018616263" + "00100000BEF800264A406002000018616263");

        say(host, "000F 00 00264A 00BEF8 40 60 00 00 0018 6465"); // The length disagrees with the frame.
        say(host, "000F 00 00264A 00BEF8 40 60 00 00 000C 647F"); // The last four bits are padding.
        say(host, "0010 00 00264A 00BEF8 40 60 00 00 0018 000000"); // Not to be taken for an SDS-TL header.
        application.expect("<9802 $B>dp", "<9802 $B>\0\0\0");
        tetra.awaitLinkDropped("malformed", 1);
    }

    private static void expect(Socket socket, String hex) throws IOException {
        assertThat(Bytes.wrap(socket.getInputStream().readNBytes(hex.length() / 2))
                        .toHex())
                .isEqualTo(hex);
    }

    private static void say(Socket socket, String hex) throws IOException {
        socket.setTcpNoDelay(true);
        socket.getOutputStream().write(Bytes.hex(hex).toArray());
    }
}
