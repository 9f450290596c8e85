/** The commands, and parts of commands, that only EtherNet/IP has. */
@NullMarked
package io.nameplate.server.enip.cli;

import org.jspecify.annotations.NullMarked;
