/**
 * The DI, FDI5, FDI7 and EtherNet/IP types as Milo nodes, under their official NodeIds, and the
 * UNECE units. Instances of these types belong to the server.
 */
@NullMarked
package io.nameplate.nodesets;

import org.jspecify.annotations.NullMarked;
