/** The Dimetra short data router, over TCP. */
@NullMarked
package dataswitch.streams.tetra.sdr;

import org.jspecify.annotations.NullMarked;
