/** What TETRA links share, whatever carries their messages: pacing, references, reports, long texts and paths. */
@NullMarked
package dataswitch.streams.sds;

import org.jspecify.annotations.NullMarked;
