/** The settings of TETRA links and SDS gateways, and how they are read. */
@NullMarked
package dataswitch.config.transport.tetra;

import org.jspecify.annotations.NullMarked;
