/** SMS through a GSM modem in PDU mode (3GPP TS 27.005). */
@NullMarked
package dataswitch.streams.sms.modem;

import org.jspecify.annotations.NullMarked;
