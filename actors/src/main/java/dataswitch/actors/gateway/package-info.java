/** The receiving side of a gateway: its actor, and the stages that check, meter and route what arrives. */
@NullMarked
package dataswitch.actors.gateway;

import org.jspecify.annotations.NullMarked;
