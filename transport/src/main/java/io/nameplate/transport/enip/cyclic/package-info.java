/** Class 1 connections that take a device's inputs. */
@NullMarked
package io.nameplate.transport.enip.cyclic;

import org.jspecify.annotations.NullMarked;
