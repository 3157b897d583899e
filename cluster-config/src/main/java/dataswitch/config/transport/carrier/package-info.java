/** Settings that the links to carriers share: a listener for the carrier's servers, and a server to connect to. */
@NullMarked
package dataswitch.config.transport.carrier;

import org.jspecify.annotations.NullMarked;
