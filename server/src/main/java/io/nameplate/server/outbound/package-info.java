/** What the parts share that connect to other servers. */
@NullMarked
package io.nameplate.server.outbound;

import org.jspecify.annotations.NullMarked;
