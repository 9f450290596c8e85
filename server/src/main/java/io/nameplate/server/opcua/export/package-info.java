/** The types of descriptions as a NodeSet2 document. */
@NullMarked
package io.nameplate.server.opcua.export;

import org.jspecify.annotations.NullMarked;
