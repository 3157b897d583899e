/** Iridium Short Burst Data by DirectIP. */
@NullMarked
package dataswitch.streams.sbd;

import org.jspecify.annotations.NullMarked;
