/**
 * Simulated carriers: an SMS centre, a GSM modem, Iridium's gateway and a mail server. They share no codec with the
 * switch.
 */
@NullMarked
package dataswitch.loadtest.carrier;

import org.jspecify.annotations.NullMarked;
