/** The audit trail. */
@NullMarked
package io.nameplate.host.audit;

import org.jspecify.annotations.NullMarked;
