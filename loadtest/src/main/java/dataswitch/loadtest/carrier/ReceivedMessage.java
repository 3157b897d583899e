package dataswitch.loadtest.carrier;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;

/** A message that has reached a simulated phone, satellite unit or mailbox. */
public record ReceivedMessage(String from, String to, Bytes content) {
    public String text() {
        return content.text(UTF_8);
    }

    @Override
    public String toString() {
        return from + " -> " + to + ": " + Texts.printable(content);
    }
}
