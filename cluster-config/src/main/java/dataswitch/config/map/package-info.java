/** What the console's map shows behind the radios: tile files and GeoJSON layers. */
@NullMarked
package dataswitch.config.map;

import org.jspecify.annotations.NullMarked;
