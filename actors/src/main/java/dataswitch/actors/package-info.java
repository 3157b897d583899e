/** The switch itself: {@link dataswitch.actors.Switchboard} joins links, gateways and subscribers as settings say. */
@NullMarked
package dataswitch.actors;

import org.jspecify.annotations.NullMarked;
