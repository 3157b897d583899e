/** Reads gateways of the service app, their clients, and links to MQTT brokers. */
@NullMarked
package dataswitch.config.transport.app;

import org.jspecify.annotations.NullMarked;
