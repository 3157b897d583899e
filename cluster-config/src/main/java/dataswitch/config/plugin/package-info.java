/** Loads vendors' jars. */
@NullMarked
package dataswitch.config.plugin;

import org.jspecify.annotations.NullMarked;
