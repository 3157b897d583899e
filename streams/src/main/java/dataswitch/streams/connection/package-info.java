/**
 * Serial ports and outgoing connections as byte streams with timeouts, for links that run a protocol on their own
 * thread.
 */
@NullMarked
package dataswitch.streams.connection;

import org.jspecify.annotations.NullMarked;
