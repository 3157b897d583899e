/** Keeps the versions of the shared configuration, and changes it on all nodes or on none. */
@NullMarked
package dataswitch.node.shared;

import org.jspecify.annotations.NullMarked;
