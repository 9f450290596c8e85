/** Records the values of parameters in a file of their own, and reads them back. */
@NullMarked
package io.nameplate.server.history;

import org.jspecify.annotations.NullMarked;
