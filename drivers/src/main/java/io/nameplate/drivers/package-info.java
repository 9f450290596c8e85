/** What the host needs to know of a protocol. Each driver has a package below this one. */
@NullMarked
package io.nameplate.drivers;

import org.jspecify.annotations.NullMarked;
