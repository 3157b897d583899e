package example;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A toy network for {@link LinesLink}, on 127.0.0.1. Its arguments are a port and the password of every address. It
 * passes messages between those who have logged in. For a transfer to anyone else, it reports "not registered".
 */
public final class LinesNetwork {
    private static final Map<String, PrintStream> LOGGED_IN = new ConcurrentHashMap<>();

    private LinesNetwork() {}

    public static void main(String[] args) throws IOException {
        try (ServerSocket server = new ServerSocket(Integer.parseInt(args[0]), 8, InetAddress.getLoopbackAddress())) {
            System.out.println("The network listens on 127.0.0.1:" + args[0]);
            while (true) {
                Socket socket = server.accept();
                new Thread(() -> serve(socket, args[1])).start();
            }
        }
    }

    private static void serve(Socket socket, String password) {
        String ssi = "";
        PrintStream out = null;
        try (socket) {
            socket.setTcpNoDelay(true);
            out = new PrintStream(socket.getOutputStream(), true, US_ASCII);
            BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                String[] words = line.split(" ", -1);
                if (words[0].equals("LOGIN") && words.length == 3 && words[2].equals(password)) {
                    ssi = words[1];
                    LOGGED_IN.put(ssi, out);
                    out.print("WELCOME\n");
                } else if (words[0].equals("SEND") && words.length == 4 && !ssi.isEmpty()) {
                    out.print("TAKEN\n");
                    carry(ssi, words[1], words[2], words[3]);
                } else {
                    out.print(words[0].equals("PING") ? "PONG\n" : ssi.isEmpty() ? "DENIED\n" : "REFUSED\n");
                }
            }
        } catch (IOException e) {
            System.out.println(ssi + " is gone: " + e.getMessage());
        }
        LOGGED_IN.remove(ssi, out);
    }

    private static void carry(String from, String to, String kind, String hex) {
        PrintStream receiver = LOGGED_IN.get(to);
        if (receiver != null) {
            receiver.print(String.join(" ", "SDS", from, to, kind, hex) + "\n");
        } else if (kind.equals("TYPE_4") && hex.matches("[89A-F].0...*")) {
            carry(to, from, kind, hex.substring(0, 2) + "104B" + hex.substring(4, 6));
        }
    }
}
