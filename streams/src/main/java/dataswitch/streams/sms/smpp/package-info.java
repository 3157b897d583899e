/** SMS through an SMS centre, by SMPP 3.4. */
@NullMarked
package dataswitch.streams.sms.smpp;

import org.jspecify.annotations.NullMarked;
