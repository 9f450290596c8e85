/** Sends notices of what needs attention, by webhook and by mail. */
@NullMarked
package io.nameplate.server.notify;

import org.jspecify.annotations.NullMarked;
