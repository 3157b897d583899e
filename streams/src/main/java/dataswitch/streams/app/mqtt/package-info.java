/** Serves clients through the user's MQTT broker. */
@NullMarked
package dataswitch.streams.app.mqtt;

import org.jspecify.annotations.NullMarked;
