/** Store and forward: a telegram is on disk from before its first try until it is delivered or dropped. */
@NullMarked
package dataswitch.actors.store;

import org.jspecify.annotations.NullMarked;
