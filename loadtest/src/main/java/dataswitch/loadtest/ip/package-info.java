/** Applications on UDP and TCP, written on the JDK's plain sockets so that they share no code with the switch. */
@NullMarked
package dataswitch.loadtest.ip;

import org.jspecify.annotations.NullMarked;
