/**
 * CIP messages, paths, data types and status codes, each a record beside its codec. Nothing here
 * needs a socket.
 */
@NullMarked
package io.nameplate.transport.cip;

import org.jspecify.annotations.NullMarked;
