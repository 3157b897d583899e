/** The OMA Mobile Location Protocol 3.2: requests, subscriptions, and the reports that are pushed. */
@NullMarked
package dataswitch.actors.mlp;

import org.jspecify.annotations.NullMarked;
