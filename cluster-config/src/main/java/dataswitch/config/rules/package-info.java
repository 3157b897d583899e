/** The routing rules that both {@code check} and the running switch apply, so that they always agree. */
@NullMarked
package dataswitch.config.rules;

import org.jspecify.annotations.NullMarked;
