/**
 * GSM short messages: alphabets, user data headers, long messages, and the PDUs of a modem (3GPP TS 23.038 and 23.040).
 */
@NullMarked
package dataswitch.protocol.sms;

import org.jspecify.annotations.NullMarked;
