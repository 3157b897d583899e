/** Turns a configuration file into settings, or into a list of all its errors. */
@NullMarked
package dataswitch.config.read;

import org.jspecify.annotations.NullMarked;
