/** What the console's map shows of a fleet: search, clusters and the list. */
@NullMarked
package dataswitch.node.map;

import org.jspecify.annotations.NullMarked;
