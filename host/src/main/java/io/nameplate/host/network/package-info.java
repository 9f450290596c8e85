/** Which devices are cabled to which, from what each tells of its neighbours. */
@NullMarked
package io.nameplate.host.network;

import org.jspecify.annotations.NullMarked;
