/** The count of every telegram: received + copied = delivered + dropped + queued. */
@NullMarked
package dataswitch.actors.ledger;

import org.jspecify.annotations.NullMarked;
