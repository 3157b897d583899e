/** Runs the switch's own air scheduler on the simulated cell. */
@NullMarked
package dataswitch.node.study;

import org.jspecify.annotations.NullMarked;
