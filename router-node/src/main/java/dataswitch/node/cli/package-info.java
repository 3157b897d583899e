/** The command line: one class for each command. */
@NullMarked
package dataswitch.node.cli;

import org.jspecify.annotations.NullMarked;
