/**
 * Simulated TETRA equipment. It reads and writes hex digits by itself and shares no codec with the switch, so that the
 * same mistake cannot be hidden on both sides.
 */
@NullMarked
package dataswitch.loadtest.tetra;

import org.jspecify.annotations.NullMarked;
