/** The address at which clients send and receive, by HTTP and WebSocket. */
@NullMarked
package dataswitch.node.clientapi;

import org.jspecify.annotations.NullMarked;
