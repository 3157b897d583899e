/**
 * What all shared links have in common: a thread that keeps the connection, an attachment for each gateway, and the
 * tracking of deliveries.
 */
@NullMarked
package dataswitch.streams.link;

import org.jspecify.annotations.NullMarked;
