/** What the node serves on its admin address. */
@NullMarked
package dataswitch.node.http;

import org.jspecify.annotations.NullMarked;
