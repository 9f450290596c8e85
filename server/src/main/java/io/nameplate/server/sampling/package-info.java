/** Samples the parameters that the configuration names, with no client asking for them. */
@NullMarked
package io.nameplate.server.sampling;

import org.jspecify.annotations.NullMarked;
