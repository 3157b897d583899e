/** The ways into and out of a switch, each behind the same two faces, for tools that send much traffic. */
@NullMarked
package dataswitch.loadtest.endpoint;

import org.jspecify.annotations.NullMarked;
