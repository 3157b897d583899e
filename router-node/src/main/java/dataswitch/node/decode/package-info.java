/** Captured bytes as flat JSON, for engineers who read a trace. It uses the codecs that the links use. */
@NullMarked
package dataswitch.node.decode;

import org.jspecify.annotations.NullMarked;
