package dataswitch.config.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Bytes;
import java.security.MessageDigest;

/** A value that must never appear in a log or a message. */
public record Secret(String reveal) {
    /** Compares in constant time: the time depends only on the length of {@code offered}, and reveals nothing else. */
    public boolean matches(String offered) {
        return MessageDigest.isEqual(offered.getBytes(UTF_8), reveal.getBytes(UTF_8));
    }

    public Bytes hash() {
        return Bytes.utf8(reveal).sha256();
    }

    @Override
    public String toString() {
        return "(secret)";
    }
}
