/**
 * What every reader of description files shares: the limits, the refusal, and archives. Nothing
 * here knows a format's meaning.
 */
@NullMarked
package io.nameplate.packages.input;

import org.jspecify.annotations.NullMarked;
