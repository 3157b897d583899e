/** What each application has sent and received, counted exactly and kept for years, and its quotas. */
@NullMarked
package dataswitch.actors.usage;

import org.jspecify.annotations.NullMarked;
