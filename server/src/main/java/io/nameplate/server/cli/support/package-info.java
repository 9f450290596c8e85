/** What all commands share. */
@NullMarked
package io.nameplate.server.cli.support;

import org.jspecify.annotations.NullMarked;
