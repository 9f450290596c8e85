/**
 * The configuration file: its keys, their defaults and their checks. A fault is one line that names
 * the file, the line and the cause.
 */
@NullMarked
package io.nameplate.server.config;

import org.jspecify.annotations.NullMarked;
