/** What all links have that gateways share: a thread that keeps the connection, and a port for each gateway. */
@NullMarked
package dataswitch.streams.link;

import org.jspecify.annotations.NullMarked;
