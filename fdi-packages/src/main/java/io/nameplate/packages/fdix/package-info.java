/**
 * The container of an FDI Device Package (IEC 62769-4): its parts and relationships, its catalog
 * and its signatures. What the parts describe is for the package above.
 */
@NullMarked
package io.nameplate.packages.fdix;

import org.jspecify.annotations.NullMarked;
