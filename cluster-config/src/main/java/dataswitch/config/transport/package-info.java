/** The interface through which a transport plugs into the configuration. Each subpackage implements it. */
@NullMarked
package dataswitch.config.transport;

import org.jspecify.annotations.NullMarked;
