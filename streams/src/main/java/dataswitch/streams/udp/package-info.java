/** UDP: one telegram per datagram, read and written in batches. */
@NullMarked
package dataswitch.streams.udp;

import org.jspecify.annotations.NullMarked;
