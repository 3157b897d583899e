/** TETRA short data: SDS-TL, text, the radio's serial port (PEI) and the Dimetra short data router (SDR). */
@NullMarked
package dataswitch.protocol.tetra;

import org.jspecify.annotations.NullMarked;
