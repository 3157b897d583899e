/**
 * Serial ports and dialled connections as bytes with deadlines, for links that hold a dialogue on a thread of their
 * own.
 */
@NullMarked
package dataswitch.streams.connection;

import org.jspecify.annotations.NullMarked;
