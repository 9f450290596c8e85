/** From EDDL source to a tree: lexer, preprocessor, parsers and imports. */
@NullMarked
package io.nameplate.edd.eddl.syntax;

import org.jspecify.annotations.NullMarked;
