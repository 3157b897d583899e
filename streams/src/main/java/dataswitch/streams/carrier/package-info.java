/**
 * What all links to carriers share. Such a link submits each telegram to the carrier, which accepts it, refuses it, or
 * asks for a later retry.
 */
@NullMarked
package dataswitch.streams.carrier;

import org.jspecify.annotations.NullMarked;
