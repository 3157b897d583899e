/**
 * The part of a configuration that a cluster keeps in versions: how it is cut out of a file, and how two versions
 * differ.
 */
@NullMarked
package dataswitch.config.shared;

import org.jspecify.annotations.NullMarked;
