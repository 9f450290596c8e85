/** What every protocol gives the layers above: links, channels, requests and identities. */
@NullMarked
package io.nameplate.transport.channel;

import org.jspecify.annotations.NullMarked;
