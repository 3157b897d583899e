/** Runs a vendor's TETRA link. */
@NullMarked
package dataswitch.streams.tetra.plugin;

import org.jspecify.annotations.NullMarked;
