/** The gate that every change of a device passes, with its rules, queues and locks. */
@NullMarked
package io.nameplate.host.write;

import org.jspecify.annotations.NullMarked;
