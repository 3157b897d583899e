/** Simulated applications on UDP and TCP. They use the JDK's plain sockets, and so share no code with the switch. */
@NullMarked
package dataswitch.loadtest.ip;

import org.jspecify.annotations.NullMarked;
