/**
 * Puts the plant and its front doors together from a configuration. The doors themselves are in the
 * packages below.
 */
@NullMarked
package io.nameplate.server;

import org.jspecify.annotations.NullMarked;
