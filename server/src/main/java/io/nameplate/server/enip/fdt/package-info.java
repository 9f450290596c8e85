/**
 * The XML documents of FDT for CIP (IEC TR 62453-502): a node, its channels, a scan, and the
 * communication documents. It knows neither HTTP nor the command line.
 */
@NullMarked
package io.nameplate.server.enip.fdt;

import org.jspecify.annotations.NullMarked;
