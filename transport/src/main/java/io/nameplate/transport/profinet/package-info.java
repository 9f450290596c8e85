/**
 * The messages and records of PROFINET IO that a supervisor uses, with codecs that need no socket.
 */
@NullMarked
package io.nameplate.transport.profinet;

import org.jspecify.annotations.NullMarked;
