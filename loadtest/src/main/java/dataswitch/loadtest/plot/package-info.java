/** Line charts as SVG. */
@NullMarked
package dataswitch.loadtest.plot;

import org.jspecify.annotations.NullMarked;
