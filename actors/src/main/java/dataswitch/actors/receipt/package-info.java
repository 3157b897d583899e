/** Decides when a copy has come to its end, and tells the sender that has asked. */
@NullMarked
package dataswitch.actors.receipt;

import org.jspecify.annotations.NullMarked;
