/** The description formats of EtherNet/IP: EDS, EDDL source and FDI Device Packages. */
@NullMarked
package io.nameplate.packages.cip;

import org.jspecify.annotations.NullMarked;
