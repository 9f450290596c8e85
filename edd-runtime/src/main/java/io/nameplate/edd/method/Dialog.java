package io.nameplate.edd.method;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.edd.value.Value;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The user of a running method. */
public interface Dialog {
  /** Nobody: messages are dropped, and a question aborts the method. */
  Dialog NONE =
      prompt ->
          prompt.isQuestion()
              ? failedFuture(new IllegalStateException("nobody is there to answer"))
              : completedFuture(null);

  /**
   * Shows a prompt, without blocking. The method goes on when the future completes, and aborts if
   * it fails. The future is cancelled if the method ends first.
   */
  CompletableFuture<@Nullable Value> show(Prompt prompt);
}
