package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** An SMS centre that sends only what its test tells it to. PDUs are written in hex, from the command id on. */
public final class ScriptedCentre implements AutoCloseable {
    private final ServerSocket server;
    private final List<Bytes> received = new ArrayList<>();
    private final List<Socket> sockets = new ArrayList<>();
    private int sequence;

    /** One PDU from the switch. */
    public record Pdu(int command, int status, int sequence, String body) {}

    public ScriptedCentre(ServerSocket server) throws IOException {
        this.server = server;
        server.bind(new InetSocketAddress("127.0.0.1", 0));
        server.setSoTimeout((int) Rig.TIMEOUT.toMillis());
    }

    public int port() {
        return server.getLocalPort();
    }

    /** Accepts the next connection and its bind. All further calls use that connection. */
    public Pdu bind() throws IOException {
        return answerBind(0, "");
    }

    public Pdu answerBind(int status, String text) throws IOException {
        sockets.add(server.accept());
        socket().setSoTimeout((int) Rig.TIMEOUT.toMillis());
        socket().setTcpNoDelay(true);
        Pdu bind = next();
        answer(bind, status, text);
        return bind;
    }

    public Socket socket() {
        return sockets.get(sockets.size() - 1);
    }

    public Pdu next() throws IOException {
        DataInputStream in = new DataInputStream(socket().getInputStream());
        int length = in.readInt();
        Bytes pdu = Bytes.bigEndian(length, 4).concat(Bytes.wrap(in.readNBytes(length - 4)));
        received.add(pdu);
        return new Pdu(
                pdu.number(4, 4),
                pdu.number(8, 4),
                pdu.number(12, 4),
                pdu.drop(16).toHex());
    }

    public void answer(Pdu request, int status, String id) throws IOException {
        write(
                request.command | 0x8000_0000,
                status,
                request.sequence,
                id.isEmpty() ? Bytes.EMPTY : Bytes.utf8(id + "\0"));
    }

    /** Returns the status of the switch's answer. {@code options} are TLVs in hex. */
    public int deliver(String from, String to, int esmClass, int coding, String message, String options)
            throws IOException {
        Bytes content = Bytes.hex(message);
        return request(
                        5,
                        Bytes.utf8("\0\0\0" + from + "\0\0\0" + to + "\0")
                                .concat(Bytes.of(esmClass, 0, 0, 0, 0, 0, 0, coding, 0, content.size()))
                                .concat(content)
                                .concat(Bytes.hex(options)))
                .status;
    }

    public Pdu request(int command, Bytes body) throws IOException {
        write(command, 0, ++sequence, body);
        Pdu answer = next();
        assertThat(answer.sequence).isEqualTo(sequence);
        return answer;
    }

    public void write(int command, int status, int number, Bytes body) throws IOException {
        socket().getOutputStream()
                .write(ByteBuffer.allocate(16 + body.size())
                        .putInt(16 + body.size())
                        .putInt(command)
                        .putInt(status)
                        .putInt(number)
                        .put(body.toArray())
                        .array());
    }

    /** Returns all PDUs that the switch has sent. */
    public List<Bytes> received() {
        return received;
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket socket : sockets) socket.close();
    }
}
