/** Turns a configuration file into settings, or into the list of everything that is wrong with it. */
@NullMarked
package dataswitch.config.read;

import org.jspecify.annotations.NullMarked;
