/** The routes that give recorded values. */
@NullMarked
package io.nameplate.server.web.history;

import org.jspecify.annotations.NullMarked;
