/** Text files as people save them, and the faults found in them, with file, line and excerpt. */
@NullMarked
package io.nameplate.edd.source;

import org.jspecify.annotations.NullMarked;
