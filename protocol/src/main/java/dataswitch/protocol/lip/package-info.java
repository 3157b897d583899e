/** TETRA's Location Information Protocol (ETSI TS 100 392-18-1). All bytes here start after the PI. */
@NullMarked
package dataswitch.protocol.lip;

import org.jspecify.annotations.NullMarked;
