/** The settings of Iridium DirectIP links and SBD gateways, and how they are read. */
@NullMarked
package dataswitch.config.transport.sbd;

import org.jspecify.annotations.NullMarked;
