/** A real node with simulated peers around it, all on 127.0.0.1. */
@NullMarked
package dataswitch.node.demo;

import org.jspecify.annotations.NullMarked;
