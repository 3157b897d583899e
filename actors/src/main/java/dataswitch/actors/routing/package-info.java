/** The routing rules, as plain code that the running switch and {@code explain} share. */
@NullMarked
package dataswitch.actors.routing;

import org.jspecify.annotations.NullMarked;
