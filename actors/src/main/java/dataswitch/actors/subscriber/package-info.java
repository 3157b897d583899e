/** The delivering side: a sharded actor and a bounded queue for each destination, within one memory budget. */
@NullMarked
package dataswitch.actors.subscriber;

import org.jspecify.annotations.NullMarked;
