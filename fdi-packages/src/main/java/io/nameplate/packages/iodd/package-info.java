/** Reads IODD files, which describe IO-Link devices. */
@NullMarked
package io.nameplate.packages.iodd;

import org.jspecify.annotations.NullMarked;
