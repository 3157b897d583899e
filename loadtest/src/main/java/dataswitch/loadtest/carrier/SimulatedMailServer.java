package dataswitch.loadtest.carrier;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Simulates a smart host, which passes on each mail with its headers, and a client, which sends mail unchanged. */
public final class SimulatedMailServer implements AutoCloseable {
    private static final String ACCEPTED = "250 OK";

    private final ThreadedServer server;
    private final Consumer<ReceivedMessage> onMessage;
    private final AtomicReference<String> nextRecipientReply = new AtomicReference<>(ACCEPTED);

    private SimulatedMailServer(ThreadedServer server, Consumer<ReceivedMessage> onMessage) {
        this.server = server;
        this.onMessage = onMessage;
    }

    public static SimulatedMailServer start(Endpoint listen, Consumer<ReceivedMessage> onMessage) throws IOException {
        SimulatedMailServer host = new SimulatedMailServer(new ThreadedServer(listen), onMessage);
        host.server.start(host::serve);
        return host;
    }

    public void answerNextRecipientWith(String reply) {
        nextRecipientReply.set(reply);
    }

    /** Sends a mail. Returns the server's first refusal, or else its last reply. */
    public static String send(Endpoint server, String from, String to, Bytes mail) throws IOException {
        try (Socket socket = ThreadedServer.connect(server)) {
            BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
            String data = mail.text(ISO_8859_1)
                    .lines()
                    .map(line -> (line.startsWith(".") ? "." : "") + line + "\r\n")
                    .collect(joining("", "", "."));
            String reply = String.valueOf(in.readLine());
            for (String command :
                    List.of("HELO client.example", "MAIL FROM:<" + from + ">", "RCPT TO:<" + to + ">", "DATA", data)) {
                if (!reply.matches("[23].*")) break;
                write(socket, command);
                reply = String.valueOf(in.readLine());
            }
            return reply;
        }
    }

    /** Returns the text of a mail from the switch, decoded from quoted-printable. */
    public static String body(ReceivedMessage mail) {
        String encoded = mail.text()
                .substring(mail.text().indexOf("\n\n") + 2)
                .replace("=\n", "")
                .stripTrailing();
        String bytes = Pattern.compile("=(\\p{XDigit}{2})")
                .matcher(encoded)
                .replaceAll(code ->
                        Matcher.quoteReplacement(Bytes.hex(code.group(1)).text(ISO_8859_1)));
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }

    private void serve(Socket socket) throws IOException {
        socket.setSoTimeout(30_000);
        BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
        String from = "";
        String to = "";
        write(socket, "220 simulator");
        for (String line = in.readLine(); line != null && !line.equals("QUIT"); line = in.readLine()) {
            if (line.startsWith("MAIL")) from = line.replaceFirst(".*<(.*)>.*", "$1");
            if (line.startsWith("RCPT")) to = line.replaceFirst(".*<(.*)>.*", "$1");
            if (line.equals("DATA")) {
                write(socket, "354 Go on");
                String mail = in.lines()
                        .takeWhile(it -> !it.equals("."))
                        .map(it -> it.startsWith(".") ? it.substring(1) : it)
                        .collect(joining("\n"));
                onMessage.accept(new ReceivedMessage(from, to, Bytes.wrap(mail.getBytes(ISO_8859_1))));
            }
            write(socket, line.startsWith("RCPT") ? nextRecipientReply.getAndSet(ACCEPTED) : ACCEPTED);
        }
        write(socket, "221 Bye");
    }

    private static void write(Socket socket, String line) throws IOException {
        socket.getOutputStream().write((line + "\r\n").getBytes(ISO_8859_1));
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
