package dataswitch.streams.app;

import dataswitch.protocol.Bytes;

/** One entry of a client's inbox. {@code json} is what the client gets. */
public record Item(String id, Bytes json) {}
