package io.nameplate.host.store;

import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** The database cannot be opened, read or changed. The message is one line for the user. */
public final class StoreException extends RuntimeException {
  private final boolean passing;

  StoreException(String message) {
    this(message, null, false);
  }

  StoreException(String message, Throwable cause) {
    this(message, cause, false);
  }

  private StoreException(String message, @Nullable Throwable cause, boolean passing) {
    super(message, cause);
    this.passing = passing;
  }

  /** The change itself is sound, and there was no room or turn for it. */
  static StoreException passing(String message, @Nullable Throwable cause) {
    return new StoreException(message, cause, true);
  }

  /** Whether the change behind a failed future could succeed later. */
  static boolean mayPass(Throwable failure) {
    return (failure instanceof CompletionException ? failure.getCause() : failure)
            instanceof StoreException known
        && known.passing;
  }
}
