/**
 * Runs compiled EDDL methods, a slice at a time and within limits. A method reaches only the {@link
 * io.nameplate.edd.method.Device} and the {@link io.nameplate.edd.method.Dialog} that it is given.
 */
@NullMarked
package io.nameplate.edd.method;

import org.jspecify.annotations.NullMarked;
