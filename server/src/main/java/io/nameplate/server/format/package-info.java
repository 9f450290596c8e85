/** Values as JSON, and XML text, for several front ends. */
@NullMarked
package io.nameplate.server.format;

import org.jspecify.annotations.NullMarked;
