/** Addresses and endpoints, and what the scans and links of all protocols share. */
@NullMarked
package io.nameplate.transport.net;

import org.jspecify.annotations.NullMarked;
