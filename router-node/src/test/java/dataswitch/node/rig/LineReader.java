package dataswitch.node.rig;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketException;

/** Reads the lines of a text protocol, without reading ahead. */
public final class LineReader {
    private LineReader() {}

    /** Reads up to the next line feed. Returns an empty string once the connection has ended. */
    public static String next(Socket socket) throws IOException {
        StringBuilder line = new StringBuilder();
        try {
            InputStream in = socket.getInputStream();
            for (int c = in.read(); c >= 0 && c != '\n'; c = in.read()) line.append((char) c);
        } catch (SocketException reset) {
            // The node closed the connection with bytes unread.
        }
        return line.toString();
    }
}
