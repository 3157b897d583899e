/** How a gateway turns a telegram into the payloads of short data messages. */
@NullMarked
package dataswitch.protocol.tetra.format;

import org.jspecify.annotations.NullMarked;
