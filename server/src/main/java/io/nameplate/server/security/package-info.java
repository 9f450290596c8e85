/**
 * Who may come in, by any front end: users, tokens, trusted certificates and the server's own. What
 * a role may do once inside is decided in {@code host}.
 */
@NullMarked
package io.nameplate.server.security;

import org.jspecify.annotations.NullMarked;
