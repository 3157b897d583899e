/** The settings of gateways on UDP and TCP, and how they are read. */
@NullMarked
package dataswitch.config.transport.ip;

import org.jspecify.annotations.NullMarked;
