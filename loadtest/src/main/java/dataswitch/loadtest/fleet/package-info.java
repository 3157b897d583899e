/** Plays TETRA fleets and their clients against a switch, and accounts for each telegram by its kind. */
@NullMarked
package dataswitch.loadtest.fleet;

import org.jspecify.annotations.NullMarked;
