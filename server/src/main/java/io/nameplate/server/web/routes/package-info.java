/** The routes of the API, and the records that they answer with. */
@NullMarked
package io.nameplate.server.web.routes;

import org.jspecify.annotations.NullMarked;
