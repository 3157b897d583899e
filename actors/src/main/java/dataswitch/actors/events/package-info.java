/** The one outlet for what happens to a telegram. */
@NullMarked
package dataswitch.actors.events;

import org.jspecify.annotations.NullMarked;
