/** The backup archive: its format, writing it from a running node, and restoring it into a stopped one. */
@NullMarked
package dataswitch.node.backup;

import org.jspecify.annotations.NullMarked;
