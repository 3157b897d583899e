package dataswitch.protocol.recording;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;

/**
 * A telegram as it arrived at a gateway.
 *
 * @param epochNs the time of arrival, in nanoseconds since 1970 UTC
 * @param senderPort the UDP or TCP port that the telegram came from, or 0
 */
public record Recorded(long epochNs, Service service, int gateway, Subscriber sender, int senderPort, Bytes telegram) {}
