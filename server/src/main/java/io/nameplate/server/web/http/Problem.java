package io.nameplate.server.web.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.nameplate.edd.value.Status;
import io.nameplate.host.HostException;
import io.nameplate.host.store.StoreException;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request that is refused, answered with problem details (RFC 9457). */
public final class Problem extends RuntimeException {
  static final String MEDIA_TYPE = "application/problem+json";
  private static final Logger log = LoggerFactory.getLogger(Problem.class);

  private final int status;

  /** {@code code} is the host's name for the cause, where the host refused. */
  record Details(String title, int status, String detail, Status.@Nullable Code code) {}

  public Problem(int status, String detail) {
    super(detail, null, false, false);
    this.status = status;
  }

  public static Problem notFound(String what) {
    return new Problem(404, "there is no " + what);
  }

  /** Runs a parser, whose {@link IllegalArgumentException} is the client's fault. */
  public static <T> T parsing(Supplier<T> parser) {
    try {
      return parser.get();
    } catch (IllegalArgumentException wrong) {
      throw new Problem(400, String.valueOf(wrong.getMessage()));
    }
  }

  public static void answerFailures(RoutesConfig routes) {
    routes.exception(Exception.class, Problem::answer);
    routes.exception(HttpResponseException.class, Problem::answer);
  }

  static void answer(Throwable failure, Context http) {
    Details details = details(failure);
    if (details.status() == 401) {
      http.header("WWW-Authenticate", "Bearer");
    }
    http.status(details.status()).contentType(MEDIA_TYPE).result(Json.bytes(details));
  }

  private static Details details(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof CompletionException && failure.getCause() != null) {
      return details(failure.getCause());
    }
    if (failure instanceof Problem problem) {
      return details(problem.status, message, null);
    }
    if (failure instanceof HttpResponseException refused) {
      return details(refused.getStatus(), message, null);
    }
    if (failure instanceof HostException || failure instanceof StoreException) {
      Status status = HostException.statusOf(failure);
      return details(httpStatus(status.code()), status.detail(), status.code());
    }
    log.error("an HTTP request failed", failure);
    return details(500, "the server failed; its log has the cause", null);
  }

  private static Details details(int status, String detail, Status.@Nullable Code code) {
    return new Details(HttpStatus.forStatus(status).getMessage(), status, detail, code);
  }

  private static int httpStatus(Status.Code code) {
    return switch (code) {
      case DENIED -> 403;
      case NOT_FOUND, UNKNOWN_NAME -> 404;
      case INVALID, TYPE_MISMATCH, OUT_OF_RANGE -> 400;
      case NOT_CONNECTED, OVERLOADED, NOT_STORED -> 503;
      case NO_COMMUNICATION -> 504;
      case DEVICE_ERROR, MALFORMED, NOT_VERIFIED -> 502;
      default -> 409;
    };
  }
}
