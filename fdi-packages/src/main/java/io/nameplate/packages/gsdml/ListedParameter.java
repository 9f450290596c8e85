package io.nameplate.packages.gsdml;

import io.nameplate.transport.profinet.DriveParameter;

/** A PROFIdrive parameter that a user has listed, since GSDML files list none. */
public record ListedParameter(DriveParameter parameter, boolean writable) {}
