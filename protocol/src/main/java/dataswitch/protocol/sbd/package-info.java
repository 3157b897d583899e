/** Iridium Short Burst Data by DirectIP. */
@NullMarked
package dataswitch.protocol.sbd;

import org.jspecify.annotations.NullMarked;
