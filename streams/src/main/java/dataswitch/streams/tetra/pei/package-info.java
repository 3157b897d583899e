/** A TETRA radio on a serial port (PEI), in the ETSI and the Dimetra dialect. */
@NullMarked
package dataswitch.streams.tetra.pei;

import org.jspecify.annotations.NullMarked;
