/**
 * Asks a device for the list of its own parameters: CIP's Parameter and Parameter Group objects, a
 * PowerFlex's DPI objects, and Anybus ADIs.
 */
@NullMarked
package io.nameplate.drivers.enip.parameters;

import org.jspecify.annotations.NullMarked;
