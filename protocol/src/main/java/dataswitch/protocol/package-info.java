/** Telegrams and their addresses: the values and codecs that every part of the switch shares. */
@NullMarked
package dataswitch.protocol;

import org.jspecify.annotations.NullMarked;
