/** What the command line shows of IO-Link devices and their files. */
@NullMarked
package io.nameplate.server.iolink.cli;

import org.jspecify.annotations.NullMarked;
