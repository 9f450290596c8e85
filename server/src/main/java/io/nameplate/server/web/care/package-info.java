/** The routes for looking after the whole plant. */
@NullMarked
package io.nameplate.server.web.care;

import org.jspecify.annotations.NullMarked;
