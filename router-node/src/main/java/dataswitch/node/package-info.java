/** One running node: {@link dataswitch.node.Node} wires the switch to its threads, its cluster and its admin port. */
@NullMarked
package dataswitch.node;

import org.jspecify.annotations.NullMarked;
