package io.nameplate.edd.method;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;

/** What a method has arranged, by builtins, for errors and for its end. */
final class ErrorHandling {
  static final int MAX_ABORT_METHODS = 20;

  final Deque<String> abortMethods = new ArrayDeque<>();
  final BitSet ignoredResponseCodes = new BitSet();
  boolean ignoresNoDevice;
  boolean ignoresCommError;
  boolean savesOnExit = true;
  boolean isAborting;
  int lastResponseCode;
}
