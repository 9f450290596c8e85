/**
 * The HTTP front end: the JSON API under {@code /api/v1}, the console's files, metrics and
 * liveness. A class named {@code *Routes} adds one family of routes to {@link Api}; the rules stay
 * in the host.
 */
@NullMarked
package io.nameplate.server.web;

import org.jspecify.annotations.NullMarked;
