/** The switch itself: {@link dataswitch.actors.SwitchRuntime} joins links, gateways and subscribers as settings say. */
@NullMarked
package dataswitch.actors;

import org.jspecify.annotations.NullMarked;
