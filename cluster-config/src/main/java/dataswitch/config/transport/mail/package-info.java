/** The settings of SMTP links and e-mail gateways, and how they are read. */
@NullMarked
package dataswitch.config.transport.mail;

import org.jspecify.annotations.NullMarked;
