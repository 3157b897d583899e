/** A control channel and its radios, half slot by half slot in virtual time. It shares no formula with the switch. */
@NullMarked
package dataswitch.loadtest.cell;

import org.jspecify.annotations.NullMarked;
