/** Where values lie in the data of a message, and how they are encoded there. */
@NullMarked
package io.nameplate.edd.layout;

import org.jspecify.annotations.NullMarked;
