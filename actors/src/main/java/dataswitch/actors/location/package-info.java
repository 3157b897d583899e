/** Where the radios are and were: last positions, which every node has, history, and geofences. */
@NullMarked
package dataswitch.actors.location;

import org.jspecify.annotations.NullMarked;
