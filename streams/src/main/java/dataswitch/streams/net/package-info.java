/** What the IP transports share: Netty's event loops, and the life of a listening socket. */
@NullMarked
package dataswitch.streams.net;

import org.jspecify.annotations.NullMarked;
