/** HOCON files as people really save and type them, read with a file, a line and a cure for every fault. */
@NullMarked
package dataswitch.config.hocon;

import org.jspecify.annotations.NullMarked;
