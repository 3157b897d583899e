/** Reads HOCON files as people really save and type them. Every error has a file, a line and a cure. */
@NullMarked
package dataswitch.config.hocon;

import org.jspecify.annotations.NullMarked;
