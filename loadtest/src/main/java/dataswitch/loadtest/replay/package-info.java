/** Plays recordings and packet captures to a switch, with stand-ins in place of the recorded addresses. */
@NullMarked
package dataswitch.loadtest.replay;

import org.jspecify.annotations.NullMarked;
