/** The routes that show CIP itself. */
@NullMarked
package io.nameplate.server.enip.web;

import org.jspecify.annotations.NullMarked;
