/**
 * All that is special to EtherNet/IP (IEC 62769-102-2): the HEADER, and the mapping of EDDL types
 * to those of CIP.
 */
@NullMarked
package io.nameplate.edd.cip;

import org.jspecify.annotations.NullMarked;
