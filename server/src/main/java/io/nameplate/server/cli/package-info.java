/**
 * The command line: a class per command. Results go to standard output and all else to standard
 * error; exit status 0 is done, 1 failed and 2 wrong usage.
 */
@NullMarked
package io.nameplate.server.cli;

import org.jspecify.annotations.NullMarked;
