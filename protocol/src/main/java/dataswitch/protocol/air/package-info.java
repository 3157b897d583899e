/** The capacity of a TETRA main control channel. */
@NullMarked
package dataswitch.protocol.air;

import org.jspecify.annotations.NullMarked;
