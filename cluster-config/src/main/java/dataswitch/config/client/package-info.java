/** The settings of clients, and of the address at which they reach the switch. */
@NullMarked
package dataswitch.config.client;

import org.jspecify.annotations.NullMarked;
