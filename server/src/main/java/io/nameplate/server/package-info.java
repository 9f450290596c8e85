/**
 * Puts the plant and its front ends together from a configuration. The front ends are in the
 * packages below.
 */
@NullMarked
package io.nameplate.server;

import org.jspecify.annotations.NullMarked;
