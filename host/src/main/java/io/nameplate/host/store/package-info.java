/**
 * What the plant keeps on disk: one SQLite database, with a class for each table. No rule about
 * devices or users belongs here.
 */
@NullMarked
package io.nameplate.host.store;

import org.jspecify.annotations.NullMarked;
