/** What SMPP links and modems share: choosing a message's gateway, long messages, and receipts. */
@NullMarked
package dataswitch.streams.sms;

import org.jspecify.annotations.NullMarked;
