/** The command that promotes a server of a pair. */
@NullMarked
package io.nameplate.server.pair.cli;

import org.jspecify.annotations.NullMarked;
