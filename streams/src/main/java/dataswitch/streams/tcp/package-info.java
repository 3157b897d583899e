/** TCP: one telegram per connection, in both directions. */
@NullMarked
package dataswitch.streams.tcp;

import org.jspecify.annotations.NullMarked;
