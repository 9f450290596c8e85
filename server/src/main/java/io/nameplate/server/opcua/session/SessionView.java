package io.nameplate.server.opcua.session;

import io.nameplate.host.Role;
import io.nameplate.server.opcua.convert.Languages;

/** What of a session decides how a node looks to it. */
public record SessionView(Languages languages, Role role) {}
