package dataswitch.node.rig;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketException;

/** Reads a text protocol's answers, and nothing beyond them. */
public final class LineReader {
    private LineReader() {}

    /** Up to the next line feed. Empty once the connection has ended. */
    public static String next(Socket socket) throws IOException {
        StringBuilder line = new StringBuilder();
        try {
            InputStream in = socket.getInputStream();
            for (int c = in.read(); c >= 0 && c != '\n'; c = in.read()) line.append((char) c);
        } catch (SocketException reset) {
            // The node closed it with bytes unread.
        }
        return line.toString();
    }
}
