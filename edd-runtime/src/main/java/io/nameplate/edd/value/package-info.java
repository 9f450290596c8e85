/** Values, their types and their quality, in the terms of EDDL. Nothing here knows a protocol. */
@NullMarked
package io.nameplate.edd.value;

import org.jspecify.annotations.NullMarked;
