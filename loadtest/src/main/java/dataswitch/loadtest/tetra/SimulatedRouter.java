package dataswitch.loadtest.tetra;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/**
 * Simulates a Dimetra short data router with one host. It sends no delivery reports, because their layout is not
 * public. It refuses a wrong registration with status 1, because the real status is not public either. PIs below 128
 * have the layout that the switch infers, so the simulator says nothing about whether that inference is right.
 */
public final class SimulatedRouter implements AutoCloseable {
    private final Air air;
    private final String issi;
    private final String credentials;
    private final ServerSocket server;
    private volatile @Nullable Socket connection;
    private volatile boolean registered;

    private SimulatedRouter(Air air, int issi, long passNumber, ServerSocket server) {
        this.air = air;
        this.issi = String.valueOf(issi);
        this.credentials = "%08X%06X".formatted(passNumber, issi);
        this.server = server;
    }

    public static SimulatedRouter start(Air air, Endpoint listen, int issi, long passNumber) throws IOException {
        SimulatedRouter router = new SimulatedRouter(
                air,
                issi,
                passNumber,
                new ServerSocket(listen.port(), 8, listen.host().toInetAddress()));
        air.attach(router.issi, router::onAirMessage);
        Thread thread = new Thread(router::serve, "simulated-router");
        thread.setDaemon(true);
        thread.start();
        return router;
    }

    public boolean isRegistered() {
        return registered;
    }

    private void serve() {
        while (!server.isClosed()) {
            try (Socket socket = server.accept()) {
                socket.setTcpNoDelay(true);
                connection = socket;
                DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
                while (!server.isClosed()) {
                    take(Bytes.wrap(in.readNBytes(in.readUnsignedShort())).toHex());
                }
            } catch (IOException hostGone) {
                registered = false;
            }
        }
    }

    private void take(String pdu) {
        if (pdu.matches("02.{16}")) {
            boolean right = pdu.startsWith(credentials, 2);
            write("03" + pdu.substring(2) + (right ? "00" : "01"));
            registered = right;
        } else if (registered
                && pdu.matches("00.{12}([0-7].{11,}|.{24,})")
                && Integer.parseInt(pdu.substring(22, 26), 16) == 4 * (pdu.length() - 26)) {
            String to = Integer.valueOf(pdu.substring(8, 14), 16).toString();
            String rest = pdu.charAt(14) < '8' ? pdu.substring(26) : "02" + pdu.substring(18, 20) + pdu.substring(38);
            air.send(issi, to, AirMessage.TYPE_4, pdu.substring(14, 16) + rest);
        }
    }

    private void onAirMessage(AirMessage airMessage) {
        boolean isSimple =
                airMessage.service() == AirMessage.TYPE_4 && airMessage.size() > 0 && airMessage.octet(0) < 0x80;
        if (!registered
                || !(isSimple || airMessage.isTransfer())
                || airMessage.from().length() > 8) return;
        String rest = isSimple
                ? airMessage.hex().substring(2)
                : "008000000000" + airMessage.hex().substring(2 * airMessage.payloadStart(), 2 * airMessage.size());
        write("00%06X%06X%02X60%02X00%04X%s"
                .formatted(
                        Integer.valueOf(airMessage.from()),
                        Integer.valueOf(airMessage.to()),
                        airMessage.octet(0),
                        isSimple ? 0 : airMessage.octet(2),
                        4 * rest.length(),
                        rest.length() % 2 == 0 ? rest : rest + "0"));
    }

    private synchronized void write(String pdu) {
        Socket socket = connection;
        try {
            if (socket != null) {
                socket.getOutputStream()
                        .write(Bytes.hex("%04X%s".formatted(pdu.length() / 2, pdu))
                                .toArray());
            }
        } catch (IOException hostGone) {
            registered = false;
        }
    }

    /** Closes the host's connection. The router then accepts the next connection. */
    public void disconnect() throws IOException {
        Socket socket = connection;
        if (socket != null) socket.close();
    }

    @Override
    public void close() throws IOException {
        server.close();
        disconnect();
    }
}
