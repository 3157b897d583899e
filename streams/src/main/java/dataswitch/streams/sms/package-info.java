/** What SMPP and modems share: which gateway a message belongs to, long messages, and receipts. */
@NullMarked
package dataswitch.streams.sms;

import org.jspecify.annotations.NullMarked;
