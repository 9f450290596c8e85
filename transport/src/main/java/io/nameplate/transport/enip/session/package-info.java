/** One TCP session with an address, and the class 3 connections over it. */
@NullMarked
package io.nameplate.transport.enip.session;

import org.jspecify.annotations.NullMarked;
