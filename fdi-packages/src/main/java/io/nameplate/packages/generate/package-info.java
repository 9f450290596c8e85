/**
 * Writes what an EDS describes as EDDL source, as far as EDDL can say it without weakening a rule.
 */
@NullMarked
package io.nameplate.packages.generate;

import org.jspecify.annotations.NullMarked;
