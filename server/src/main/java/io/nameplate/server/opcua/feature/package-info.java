/** What a device offers besides its parameters, a class for each object. */
@NullMarked
package io.nameplate.server.opcua.feature;

import org.jspecify.annotations.NullMarked;
