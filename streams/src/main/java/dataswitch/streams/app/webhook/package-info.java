/** Posts the items of clients to their webhooks. */
@NullMarked
package dataswitch.streams.app.webhook;

import org.jspecify.annotations.NullMarked;
