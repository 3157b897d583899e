/** Tries TETRA links out, for the commands probe and conform. */
@NullMarked
package dataswitch.streams.tetra.probe;

import org.jspecify.annotations.NullMarked;
