/** The subscribers that operators have blocked, as the switching of telegrams sees them. */
@NullMarked
package dataswitch.actors.block;

import org.jspecify.annotations.NullMarked;
