/** Location reports, the formats that they come in, and the interface that a vendor's handler implements. */
@NullMarked
package dataswitch.protocol.location;

import org.jspecify.annotations.NullMarked;
