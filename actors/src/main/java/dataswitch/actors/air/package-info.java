/** The air scheduler: keeps each cell's location reports within its budget, and paces its downlink. */
@NullMarked
package dataswitch.actors.air;

import org.jspecify.annotations.NullMarked;
