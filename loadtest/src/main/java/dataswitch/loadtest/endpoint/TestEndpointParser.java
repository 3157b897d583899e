package dataswitch.loadtest.endpoint;

import static java.util.Objects.requireNonNullElse;

import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.SdsType;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.stream.Stream;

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
            case "sdr" -> router();
            case "directip" -> new TestEndpoint.DirectIp(endpoint());
            case "smtp" -> new TestEndpoint.Smtp(endpoint(), mailbox());
            case "pei" -> radio();
            case "modem" -> new TestEndpoint.Modem(Path.of(required("path")));
            default -> throw new IllegalArgumentException("it starts with no known kind of endpoint");
        };
        if (!words.isEmpty()) throw new IllegalArgumentException("it has a word too many");
        return testEndpoint;
    }

    private TestEndpoint router() {
        Endpoint endpoint = endpoint();
        SdsKind kind = kind();
        if (kind.type() != SdsType.TYPE_4) {
            throw new IllegalArgumentException("a router carries no " + kind + "; use pei");
        }
        return new TestEndpoint.Sdr(endpoint, kind, issi("48888"), number("pass number", "167897530", 0xFFFF_FFFFL));
    }

    private TestEndpoint radio() {
        Path device = Path.of(required("path"));
        boolean isDimetra = words.removeIf("dimetra"::equalsIgnoreCase);
        SdsKind kind = kind();
        if (isDimetra && kind.type() != SdsType.TYPE_4) {
            throw new IllegalArgumentException("the Dimetra dialect carries no " + kind);
        }
        return new TestEndpoint.Pei(
                device, kind, issi("1000"), isDimetra ? SimulatedRadio.Dialect.DIMETRA : SimulatedRadio.Dialect.ETSI);
    }

    /** A PI or the name of a type. The word text or raw overrides its default format. */
    private SdsKind kind() {
        SdsKind kind = Stream.of(SdsType.values())
                .map(type -> new SdsKind(type, 0, type == SdsType.STATUS))
                .filter(named ->
                        named.type() != SdsType.TYPE_4 && named.toString().equalsIgnoreCase(words.peek()))
                .findAny()
                .orElse(null);
        if (kind == null) kind = SdsKind.ofPi(pi());
        else words.remove();
        boolean isText = words.removeIf("text"::equalsIgnoreCase);
        return new SdsKind(
                kind.type(), kind.pi(), isText || (!words.removeIf("raw"::equalsIgnoreCase) && kind.isText()));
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
