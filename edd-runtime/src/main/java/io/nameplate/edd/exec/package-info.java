/**
 * The executor: turns reads and writes of variables into the fewest commands. It checks types and
 * ranges; who may write is for the host to decide.
 */
@NullMarked
package io.nameplate.edd.exec;

import org.jspecify.annotations.NullMarked;
