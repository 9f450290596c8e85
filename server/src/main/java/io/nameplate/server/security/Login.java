package io.nameplate.server.security;

/**
 * Proof that a user logged in. A front end keeps it with its session, and asks {@link
 * Logins#roleOf} at each request.
 *
 * @param user the account's name, in its own letter case
 * @param credential names what was shown, and is no secret; for a token, its id
 */
public record Login(String user, String credential) {}
