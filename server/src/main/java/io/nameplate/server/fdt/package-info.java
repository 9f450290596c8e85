/** What FDT's documents have in common, whatever the protocol. */
@NullMarked
package io.nameplate.server.fdt;

import org.jspecify.annotations.NullMarked;
