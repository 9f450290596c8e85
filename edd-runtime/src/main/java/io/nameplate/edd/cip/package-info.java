/**
 * All that is special to EtherNet/IP (IEC 62769-102-2): the HEADER, the mapping of EDDL types to
 * CIP types, and where and in what byte order values lie in a message.
 */
@NullMarked
package io.nameplate.edd.cip;

import org.jspecify.annotations.NullMarked;
