/** The shapes of geofences. */
@NullMarked
package dataswitch.config.geometry;

import org.jspecify.annotations.NullMarked;
