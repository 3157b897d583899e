/** The operator's requests, how one node answers them, and how the answers of a cluster are put together. */
@NullMarked
package dataswitch.node.admin;

import org.jspecify.annotations.NullMarked;
