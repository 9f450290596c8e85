/** Virtual nodes, which are made for a request from a template that devices share. */
@NullMarked
package io.nameplate.server.opcua.space;

import org.jspecify.annotations.NullMarked;
