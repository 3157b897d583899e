/** Turns a node's settings into the configuration of Pekko. */
@NullMarked
package dataswitch.config.pekko;

import org.jspecify.annotations.NullMarked;
