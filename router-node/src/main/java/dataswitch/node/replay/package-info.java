/** What {@code replay} asks the switch: what became of its telegrams, and where they could go. */
@NullMarked
package dataswitch.node.replay;

import org.jspecify.annotations.NullMarked;
