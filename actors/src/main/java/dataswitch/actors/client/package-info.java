/** Clients' telegrams, inboxes and idempotency keys, on any node of the cluster. */
@NullMarked
package dataswitch.actors.client;

import org.jspecify.annotations.NullMarked;
