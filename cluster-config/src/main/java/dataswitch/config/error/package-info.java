/** What is wrong with a configuration, and where in its files. */
@NullMarked
package dataswitch.config.error;

import org.jspecify.annotations.NullMarked;
