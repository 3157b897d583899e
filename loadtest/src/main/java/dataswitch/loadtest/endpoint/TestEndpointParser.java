package dataswitch.loadtest.endpoint;

import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Queue;

/** Parses a test endpoint word by word. The defaults are the same as those of {@code simulate}. */
final class TestEndpointParser {
    private final Queue<String> words;

    TestEndpointParser(String text) {
        String line = text.strip().replaceFirst("^(\\w+)://", "$1 ");
        words = new ArrayDeque<>(List.of(line.split("\\s+", -1)));
    }

    TestEndpoint testEndpoint() {
        TestEndpoint testEndpoint = switch (words.remove().toLowerCase(Locale.ROOT)) {
            case "udp" -> new TestEndpoint.Ip(Service.UDP, endpoint());
            case "tcp" -> new TestEndpoint.Ip(Service.TCP, endpoint());
            case "smpp" -> new TestEndpoint.Smpp(endpoint(), phoneNumber());
            case "sdr" ->
                new TestEndpoint.Sdr(endpoint(), pi(), issi("48888"), number("pass number", "167897530", 0xFFFF_FFFFL));
            case "directip" -> new TestEndpoint.DirectIp(endpoint());
            case "smtp" -> new TestEndpoint.Smtp(endpoint(), mailbox());
            case "pei" -> new TestEndpoint.Pei(Path.of(required("path")), pi(), issi("1000"));
            case "modem" -> new TestEndpoint.Modem(Path.of(required("path")));
            default -> throw new IllegalArgumentException("it starts with no known kind of endpoint");
        };
        if (!words.isEmpty()) throw new IllegalArgumentException("it has a word too many");
        return testEndpoint;
    }

    private Endpoint endpoint() {
        String word = required("address");
        Endpoint endpoint = Endpoint.parse(word.matches("\\d+") ? "127.0.0.1:" + word : word, OptionalInt.empty());
        if (!endpoint.host().isUnicast()) throw new IllegalArgumentException("the address must be that of one host");
        return endpoint;
    }

    private String phoneNumber() {
        String word = requireNonNullElse(words.poll(), "40404");
        if (!word.matches("\\+?\\d{1,20}")) throw new IllegalArgumentException("the number must be digits");
        return word.replace("+", "");
    }

    private Mailbox mailbox() {
        Mailbox mailbox = Mailbox.parse(requireNonNullElse(words.poll(), "load@switch.example"));
        if (mailbox == null) throw new IllegalArgumentException("the mailbox is not an e-mail address");
        return mailbox;
    }

    private int pi() {
        if (words.isEmpty()) throw new IllegalArgumentException("the PI is missing");
        return (int) number("PI", "", 255);
    }

    private int issi(String otherwise) {
        return (int) number("ISSI", otherwise, TetraAddress.MAX_SSI - 1);
    }

    private long number(String name, String otherwise, long max) {
        String word = requireNonNullElse(words.poll(), otherwise);
        if (!word.matches("\\d{1,10}") || Long.parseLong(word) > max) {
            throw new IllegalArgumentException("the " + name + " must be a number up to " + max);
        }
        return Long.parseLong(word);
    }

    private String required(String name) {
        if (words.isEmpty()) throw new IllegalArgumentException("the " + name + " is missing");
        return words.remove();
    }
}
