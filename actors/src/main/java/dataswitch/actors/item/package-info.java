/** The fields of positions, events and receipts, as clients get them. */
@NullMarked
package dataswitch.actors.item;

import org.jspecify.annotations.NullMarked;
