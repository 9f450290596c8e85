/** Finds the modules in the slots of a rack, which the host then serves as children. */
@NullMarked
package io.nameplate.drivers.enip.rack;

import org.jspecify.annotations.NullMarked;
