/** The envelope in which a telegram crosses the switch, and the source of its id. */
@NullMarked
package dataswitch.actors.telegram;

import org.jspecify.annotations.NullMarked;
