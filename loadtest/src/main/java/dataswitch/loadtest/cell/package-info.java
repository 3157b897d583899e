/**
 * Simulates a control channel and its radios in virtual time, one half slot at a time. It shares no formula with the
 * switch.
 */
@NullMarked
package dataswitch.loadtest.cell;

import org.jspecify.annotations.NullMarked;
