/** Settings outside the device: offline values, snapshots, transfers and drift. */
@NullMarked
package io.nameplate.host.settings;

import org.jspecify.annotations.NullMarked;
