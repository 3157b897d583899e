/** TETRAPOL's radio services, which a terminal codes in its source port (PAS 0001-13-4). */
@NullMarked
package dataswitch.protocol.tetrapol;

import org.jspecify.annotations.NullMarked;
