/** A PROFINET station on UDP that plays any GSDML file, and misbehaves on request. */
@NullMarked
package io.nameplate.simulator.profinet;

import org.jspecify.annotations.NullMarked;
