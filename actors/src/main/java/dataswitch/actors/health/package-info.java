/** Counts the switch's own faults, and decides whether the node is alive. */
@NullMarked
package dataswitch.actors.health;

import org.jspecify.annotations.NullMarked;
