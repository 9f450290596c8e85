/** Endpoints, sessions and their users, and the limits for clients. */
@NullMarked
package io.nameplate.server.opcua.session;

import org.jspecify.annotations.NullMarked;
