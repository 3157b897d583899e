/** Makes several nodes one switch: which node owns a destination, and how telegrams reach it without loss. */
@NullMarked
package dataswitch.actors.cluster;

import org.jspecify.annotations.NullMarked;
