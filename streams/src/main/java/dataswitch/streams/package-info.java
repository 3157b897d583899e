/** The interface of every transport: a {@link dataswitch.streams.GatewayChannel} with a stream in each direction. */
@NullMarked
package dataswitch.streams;

import org.jspecify.annotations.NullMarked;
