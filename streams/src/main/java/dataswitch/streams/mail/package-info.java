/** E-mail by SMTP: a listener that never relays, and sending through a smart host. */
@NullMarked
package dataswitch.streams.mail;

import org.jspecify.annotations.NullMarked;
