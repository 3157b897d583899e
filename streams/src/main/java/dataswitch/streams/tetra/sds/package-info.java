/** What TETRA links share, through a radio or a router: pacing, references, delivery reports, long texts and paths. */
@NullMarked
package dataswitch.streams.tetra.sds;

import org.jspecify.annotations.NullMarked;
