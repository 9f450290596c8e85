/** HistoryRead: raw, processed and at given times, and the paging of past events. */
@NullMarked
package io.nameplate.server.opcua.history;

import org.jspecify.annotations.NullMarked;
