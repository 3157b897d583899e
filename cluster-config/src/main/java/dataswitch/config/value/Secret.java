package dataswitch.config.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;

/** A value that must not turn up in a log or a message. */
public record Secret(String reveal) {
    /** In a time that depends on the length of what is offered alone, and so does not tell how much was right. */
    public boolean matches(String offered) {
        return MessageDigest.isEqual(offered.getBytes(UTF_8), reveal.getBytes(UTF_8));
    }

    @Override
    public String toString() {
        return "(secret)";
    }
}
