package dataswitch.protocol.location;

import dataswitch.protocol.Subscriber;

/**
 * Who sent a telegram. Units behind one NAT have the same address, and differ in their ports.
 *
 * @param port the UDP or TCP port that the telegram came from. It tells nothing on other services.
 */
public record Sender(Subscriber address, int port) {}
