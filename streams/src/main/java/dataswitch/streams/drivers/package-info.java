/** The list of all transports' drivers. The rest of the switch makes drivers only through this package. */
@NullMarked
package dataswitch.streams.drivers;

import org.jspecify.annotations.NullMarked;
