/** The interface that a vendor implements to plug in a link to a TETRA network. */
@NullMarked
package dataswitch.protocol.tetra.link;

import org.jspecify.annotations.NullMarked;
