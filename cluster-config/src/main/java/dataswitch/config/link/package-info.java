/** The settings of links, which are connections to outside networks, and of the gateways that share them. */
@NullMarked
package dataswitch.config.link;

import org.jspecify.annotations.NullMarked;
