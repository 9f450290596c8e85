package io.nameplate.edd.eddl.syntax;

import io.nameplate.edd.layout.UnrepresentableException;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.value.EvaluationException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The diagnostics of one compilation, and its budget of work. */
public final class DiagnosticLog {
  /** Bounds all that can multiply: macros, includes, arrays, indexes, menus and references. */
  static final int MAX_WORK = 2_000_000;

  static final int MAX_DIAGNOSTICS = 500;

  /** Ends the compilation, after the limit that was passed has been reported. */
  public static final class Stop extends RuntimeException {
    private Stop() {
      super(null, null, false, false);
    }
  }

  private final Set<Diagnostic> found = new LinkedHashSet<>();
  private int errors;
  private long work;

  /** The faults of the item that is being compiled. */
  private @Nullable List<SourceException> held;

  public void error(Token at, String message) {
    if (held != null) {
      held.add(new SourceException(at, message));
      return;
    }
    if (found.add(at.source().at(at.offset(), Diagnostic.Severity.ERROR, message))
        && ++errors == MAX_DIAGNOSTICS) {
      throw stop(at, "giving up after " + MAX_DIAGNOSTICS + " errors");
    }
  }

  public void warning(Token at, String message) {
    if (found.size() - errors < MAX_DIAGNOSTICS) {
      found.add(at.source().at(at.offset(), Diagnostic.Severity.WARNING, message));
    }
  }

  public void add(SourceException fault) {
    String message = String.valueOf(fault.getMessage());
    if (held != null) {
      held.add(fault);
    } else if (!message.isEmpty()) {
      error(fault.at(), message);
    }
  }

  /** Runs a step, and reports its fault so that the next can be tried. */
  public void attempt(Token at, Runnable step) {
    try {
      step.run();
    } catch (SourceException fault) {
      add(fault);
    } catch (EvaluationException | UnrepresentableException fault) {
      error(at, String.valueOf(fault.getMessage()));
    }
  }

  /**
   * Compiles one item, and says whether all of it is supported. If not, a warning names each cause
   * and the {@code loss}; the item's errors are then dropped, since they may only follow from the
   * cause.
   */
  public boolean supports(Token item, String loss, Runnable step) {
    List<SourceException> outer = held;
    List<SourceException> faults = new ArrayList<>();
    held = faults;
    try {
      attempt(item, step);
    } finally {
      held = outer;
    }
    List<SourceException> causes = faults.stream().filter(SourceException::isUnsupported).toList();
    causes.forEach(
        cause -> warning(cause.at(), cause.getMessage() + ", so " + item.text() + " " + loss));
    if (causes.isEmpty()) {
      faults.forEach(this::add);
    }
    return causes.isEmpty();
  }

  public void spend(Token at, long amount) {
    work += amount;
    if (work > MAX_WORK) {
      throw stop(at, "the description expands to more than " + MAX_WORK + " parts");
    }
  }

  public long spent() {
    return work;
  }

  public boolean hasErrors() {
    return errors > 0;
  }

  Stop stop(Token at, String message) {
    found.add(at.source().at(at.offset(), Diagnostic.Severity.ERROR, message));
    return new Stop();
  }

  public List<Diagnostic> diagnostics() {
    return found.stream()
        .sorted(
            Comparator.comparing(Diagnostic::file)
                .thenComparingInt(Diagnostic::line)
                .thenComparingInt(Diagnostic::column))
        .toList();
  }
}
