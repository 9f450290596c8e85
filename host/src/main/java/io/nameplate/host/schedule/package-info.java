/** Time, and work that waits for its turn. */
@NullMarked
package io.nameplate.host.schedule;

import org.jspecify.annotations.NullMarked;
