/** The settings of the location server and the air scheduler. */
@NullMarked
package dataswitch.config.location;

import org.jspecify.annotations.NullMarked;
