/** Looking after the plant: what needs attention, areas, and when backups are due. */
@NullMarked
package io.nameplate.host.care;

import org.jspecify.annotations.NullMarked;
