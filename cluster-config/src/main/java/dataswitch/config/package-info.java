/** The settings of a switch as checked, immutable records. */
@NullMarked
package dataswitch.config;

import org.jspecify.annotations.NullMarked;
