/** Running the methods of an EDD for a user. */
@NullMarked
package io.nameplate.host.method;

import org.jspecify.annotations.NullMarked;
