/** The Dimetra short data router, over TCP. */
@NullMarked
package dataswitch.streams.sdr;

import org.jspecify.annotations.NullMarked;
