/**
 * The FDT view of an EDS (IEC 62453-302): bus category, capacity, connections and channels, as
 * plain records. It only describes; nothing here opens a connection or writes XML.
 */
@NullMarked
package io.nameplate.packages.fdt;

import org.jspecify.annotations.NullMarked;
