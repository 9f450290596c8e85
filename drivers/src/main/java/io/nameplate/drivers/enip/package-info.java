/** The driver of EtherNet/IP: what CIP requests do, and what the standard objects tell. */
@NullMarked
package io.nameplate.drivers.enip;

import org.jspecify.annotations.NullMarked;
