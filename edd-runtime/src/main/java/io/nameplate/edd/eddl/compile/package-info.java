/** From the tree of an EDD to its variables, commands, menus and methods. */
@NullMarked
package io.nameplate.edd.eddl.compile;

import org.jspecify.annotations.NullMarked;
