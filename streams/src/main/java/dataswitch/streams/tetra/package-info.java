/** Joins the SDS driver to its two kinds of connection: a radio (PEI) and a short data router (SDR). */
@NullMarked
package dataswitch.streams.tetra;

import org.jspecify.annotations.NullMarked;
