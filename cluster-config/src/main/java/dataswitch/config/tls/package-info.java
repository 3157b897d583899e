/** Reads and checks the key stores that the configuration names. */
@NullMarked
package dataswitch.config.tls;

import org.jspecify.annotations.NullMarked;
