/** What the UDP and TCP transports share: Netty's event loops, and the life cycle of a listening socket. */
@NullMarked
package dataswitch.streams.net;

import org.jspecify.annotations.NullMarked;
