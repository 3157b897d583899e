/** What became of every copy of every telegram: steps, written in blocks, and searched by their filters. */
@NullMarked
package dataswitch.actors.journal;

import org.jspecify.annotations.NullMarked;
