/** Emergencies: their rules, and how they reach the other nodes, the database, clients and the metrics. */
@NullMarked
package dataswitch.node.emergency;

import org.jspecify.annotations.NullMarked;
