/** The settings of SMPP links, GSM modems and SMS gateways, and how they are read. */
@NullMarked
package dataswitch.config.transport.sms;

import org.jspecify.annotations.NullMarked;
