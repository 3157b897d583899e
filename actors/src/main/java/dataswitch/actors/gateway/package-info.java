/** The receiving side of a gateway: its actor, and the rules that admit and meter what arrives. */
@NullMarked
package dataswitch.actors.gateway;

import org.jspecify.annotations.NullMarked;
