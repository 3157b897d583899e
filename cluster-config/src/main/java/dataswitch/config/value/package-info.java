/** Small values that several kinds of settings share. */
@NullMarked
package dataswitch.config.value;

import org.jspecify.annotations.NullMarked;
