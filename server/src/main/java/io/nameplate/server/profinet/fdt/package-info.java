/** Stations and GSDML files as IEC 62453-303-2 sees them. */
@NullMarked
package io.nameplate.server.profinet.fdt;

import org.jspecify.annotations.NullMarked;
