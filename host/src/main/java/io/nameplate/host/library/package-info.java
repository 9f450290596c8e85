/** The descriptions that the plant can use, and what a write does under each. */
@NullMarked
package io.nameplate.host.library;

import org.jspecify.annotations.NullMarked;
