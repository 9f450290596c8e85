/** Reads GSDML files, and describes a PROFINET station or module from what it says is plugged. */
@NullMarked
package io.nameplate.packages.gsdml;

import org.jspecify.annotations.NullMarked;
