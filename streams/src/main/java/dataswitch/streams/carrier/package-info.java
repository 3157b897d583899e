/**
 * What the links to SMS centres, Iridium and mail servers share: they hand telegrams to a carrier, which says yes, no
 * or later.
 */
@NullMarked
package dataswitch.streams.carrier;

import org.jspecify.annotations.NullMarked;
