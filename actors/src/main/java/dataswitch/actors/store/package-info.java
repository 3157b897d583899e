/** Store and forward: telegrams that are on disk from before their first attempt until their end. */
@NullMarked
package dataswitch.actors.store;

import org.jspecify.annotations.NullMarked;
