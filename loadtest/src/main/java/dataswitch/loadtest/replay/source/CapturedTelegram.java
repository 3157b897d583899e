package dataswitch.loadtest.replay.source;

import dataswitch.protocol.IpAddress;
import dataswitch.protocol.recording.Recorded;
import org.jspecify.annotations.Nullable;

/**
 * A telegram from a file. In a capture, its gateway is the port to which it was sent.
 *
 * @param receiver the host to which a captured telegram was sent. It is null in a recording, which holds only telegrams
 *     that reached the switch.
 */
public record CapturedTelegram(Recorded recorded, @Nullable IpAddress receiver) {}
