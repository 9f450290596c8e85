/** Routes with their logins, JSON, errors and event streams, whatever they serve. */
@NullMarked
package io.nameplate.server.web.http;

import org.jspecify.annotations.NullMarked;
