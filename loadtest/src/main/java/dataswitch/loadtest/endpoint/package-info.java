/** Senders and receivers for every transport, behind the same interfaces, for tools that send much traffic. */
@NullMarked
package dataswitch.loadtest.endpoint;

import org.jspecify.annotations.NullMarked;
