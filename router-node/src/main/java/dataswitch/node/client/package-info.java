/** The client with which commands call the API of a running switch. */
@NullMarked
package dataswitch.node.client;

import org.jspecify.annotations.NullMarked;
