/** Description files as users have them, and the choice of the one that fits a device. */
@NullMarked
package io.nameplate.packages;

import org.jspecify.annotations.NullMarked;
