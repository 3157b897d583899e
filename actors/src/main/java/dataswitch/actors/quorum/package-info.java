/** Founding a cluster, and making sure that at most one cluster delivers. */
@NullMarked
package dataswitch.actors.quorum;

import org.jspecify.annotations.NullMarked;
