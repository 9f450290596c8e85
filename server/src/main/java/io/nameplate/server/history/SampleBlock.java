package io.nameplate.server.history;

import io.nameplate.transport.Bytes;

/** Consecutive values of one series, in the form that {@link SampleCodec} gives them. */
record SampleBlock(long first, long last, Bytes data) {}
