package io.nameplate.server.opcua;

import io.nameplate.host.Role;

/** What of a session decides how a node looks to it. */
record SessionView(Languages languages, Role role) {}
