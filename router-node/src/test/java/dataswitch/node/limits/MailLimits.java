package dataswitch.node.limits;

import static dataswitch.node.limits.SmallNode.line;
import static dataswitch.node.limits.SmallNode.say;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The limits of the SMTP listener. */
final class MailLimits {
    private static final String MULTIPART = "Content-Type: multipart/mixed; boundary=%s\r\n\r\n";
    private static final String LINE = "x".repeat(1022) + "\r\n";

    static final List<Limit> ALL = List.of(
            new Limit(
                    "Mail",
                    node -> node.expectDrop(
                            "link:mail",
                            "too-long",
                            () -> assertThat(send(node, "\r\n" + LINE.repeat(4097)))
                                    .startsWith("552"))),
            new Limit(
                    "Telegram",
                    node -> node.expectDrop(
                            "25",
                            "too-long",
                            () -> assertThat(send(node, "\r\n" + LINE.repeat(65)))
                                    .startsWith("552"))),
            unreadable("Headers of a mail", () -> "From: " + "a,".repeat(2_000_000) + "\r\n\r\nx"),
            unreadable(
                    "Headers of a mail",
                    () -> MULTIPART.formatted("b") + ("--b\r\n" + "a:\r\n".repeat(40_000) + "\r\nx\r\n").repeat(2)
                            + "--b--"),
            unreadable("Parts of a mail", () -> MULTIPART.formatted("b") + "--b\n\n\n".repeat(690_000) + "--b--"),
            unreadable("Parts of a mail", () -> nested(9)),
            unreadable("Lines of a mail's text", () -> "\r\n" + "x\n".repeat(2_000_000)),
            unreadable("Tags of a mail's HTML", () -> "Content-Type: text/html\r\n\r\n" + "<b>".repeat(10_001)),
            new Limit("Recipients of a mail", MailLimits::nameTooManyRecipients),
            new Limit(
                    "SMTP command",
                    node -> assertThat(ask(greeted(node), "HELO " + "x".repeat(1000)))
                            .startsWith("501")),
            new Limit(
                    "Time for a mail",
                    node -> node.expectDrop(
                            "link:hasty-mail",
                            "incomplete",
                            () -> node.connect(
                                    "127.0.0.3",
                                    "$HASTYMAIL",
                                    "HELO a\r\nMAIL FROM:<a@depot.example>\r\nRCPT TO:<b@switch.example>\r\n"
                                            + "DATA\r\nx"))),
            new Limit("Mails being read on a link", MailLimits::sendManyLargeMails),
            endlessAnswer("220 " + "x".repeat(70_000)),
            endlessAnswer("220-x\r\n".repeat(10_000)),
            new Limit("SMTP connections", MailLimits::connectTooOften));

    private MailLimits() {}

    private static Limit unreadable(String row, Supplier<String> mail) {
        return new Limit(
                row,
                node -> node.expectDrop(
                        "link:mail",
                        "malformed",
                        () -> assertThat(send(node, mail.get())).startsWith("554")));
    }

    private static Limit endlessAnswer(String start) {
        return new Limit("Answer from the smart host", node -> {
            node.reload(""); // Removes the link of an earlier check, which could connect first.
            ServerSocket host = node.listen("127.0.0.1", "$SMARTHOST");
            node.add(
                    "relay { type = smtp, domain = switch.example, connect = \"127.0.0.1:$SMARTHOST\" }",
                    "26 { service = email, link = relay, subscribers = \"*\" }");
            node.sendUdp("$UDP", "<a@depot.example 26>x");
            Socket connection = node.own(host.accept());
            say(connection, start);
            Rig.eventually(
                    () -> assertThat(node.operator().get("/links").toString()).contains("smart host is over 64 KiB"));
        });
    }

    private static String nested(int depth) {
        if (depth == 0) return "\r\nx";
        return MULTIPART.formatted(depth) + "--" + depth + "\r\n" + nested(depth - 1) + "\r\n--" + depth + "--";
    }

    private static Socket greeted(SmallNode node) throws IOException {
        Socket socket = node.connect("127.0.0.3", "$MAIL", "");
        assertThat(line(socket)).startsWith("220");
        return socket;
    }

    private static Socket addressed(SmallNode node) throws IOException {
        Socket socket = greeted(node);
        for (String command : List.of("HELO a", "MAIL FROM:<a@depot.example>", "RCPT TO:<b@switch.example>")) {
            assertThat(ask(socket, command)).startsWith("250");
        }
        return socket;
    }

    private static Socket begun(SmallNode node, String content) throws IOException {
        Socket socket = addressed(node);
        assertThat(ask(socket, "DATA")).startsWith("354");
        say(socket, content);
        return socket;
    }

    private static String send(SmallNode node, String mail) throws IOException {
        return ask(begun(node, mail), "\r\n.");
    }

    private static String ask(Socket socket, String command) throws IOException {
        say(socket, command + "\r\n");
        return line(socket);
    }

    private static void nameTooManyRecipients(SmallNode node) throws IOException {
        Socket socket = addressed(node);
        for (int i = 2; i <= 100; i++) {
            assertThat(ask(socket, "RCPT TO:<b@switch.example>")).startsWith("250");
        }
        assertThat(ask(socket, "RCPT TO:<b@switch.example>")).startsWith("452");
    }

    private static void sendManyLargeMails(SmallNode node) throws Exception {
        String large = "Subject: <127.0.0.9 %d>x\r\nContent-Type: image/png\r\n\r\n".formatted(node.port("$UDP"))
                + LINE.repeat(4000);
        List<Socket> servers = new ArrayList<>();
        node.expectDrop("link:mail", "queue-full", () -> {
            for (int i = 0; i < 24; i++) servers.add(begun(node, large));
        });
        for (Socket server : servers) say(server, ".\r\n");
        Set<String> codes = new HashSet<>();
        for (Socket server : servers) codes.add(line(server).split(" ", -1)[0]);
        assertThat(codes).contains("250", "452");
        assertThat(send(node, large)).as("one that comes again").startsWith("250");
    }

    private static void connectTooOften(SmallNode node) throws IOException {
        String greeting = "";
        for (int i = 0; i < 33; i++) greeting = line(node.connect("127.0.0.3", "$MAIL", ""));
        assertThat(greeting).startsWith("421");
    }
}
