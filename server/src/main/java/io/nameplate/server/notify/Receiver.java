package io.nameplate.server.notify;

import io.nameplate.host.care.Attention;
import io.nameplate.host.care.StoredNotices;
import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Notice;
import io.nameplate.host.store.NoticeCursor;
import io.nameplate.server.config.ConfigurationException;
import io.nameplate.server.config.NotifyEntry;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides when one receiver is sent what, and reports it if that keeps failing. */
final class Receiver {
  /** A message goes when no notice has come for this long, or its first has waited the longest. */
  static final Duration QUIET = Duration.ofSeconds(3);

  static final Duration LONGEST_WAIT = Duration.ofSeconds(15);
  static final Duration FIRST_PAUSE = Duration.ofSeconds(2);
  static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
  static final int FAILURES_TO_REPORT = 4;
  private static final int MAX_NOTICES = 5000;
  private static final String SUBJECT = "notify ";
  private static final Logger log = LoggerFactory.getLogger(Receiver.class);

  private final int number;
  private final NotifyEntry entry;
  private final Courier courier;
  private final String subject;
  private final Backlog backlog;
  private final Surroundings around;

  private @Nullable Duration firstNews;
  private Duration lastNews = Duration.ZERO;
  private Duration nextAttempt = Duration.ZERO;
  private Duration pause = FIRST_PAUSE;
  private int atOnce = MAX_NOTICES;
  private int failuresInARow;
  private long failures;
  private long delivered;
  private @Nullable Instant lastDelivery;
  private @Nullable String problem;
  private volatile boolean worksAgain;
  private volatile ReceiverState state;

  /** What all receivers share. {@code uptime} does not jump when the clock is set. */
  record Surroundings(
      StoredNotices notices,
      Attention attention,
      BooleanSupplier maySend,
      BooleanSupplier peerSends,
      Supplier<Duration> uptime) {}

  Receiver(
      int number,
      NotifyEntry entry,
      Courier courier,
      String key,
      NoticeCursor cursor,
      Surroundings around) {
    this.number = number;
    this.entry = entry;
    this.courier = courier;
    this.around = around;
    String own = SUBJECT + key;
    subject = own;
    around.attention().keepServer(own); // only a delivery shows that it works again
    // That it was failing is no news to a receiver by the time that it can be told.
    backlog =
        new Backlog(
            around.notices(),
            key,
            cursor,
            notice -> entry.wants(notice) && !notice.matter().subject().equals(own));
    state = describe();
  }

  ReceiverState state() {
    return state;
  }

  /** Does what is due. It is called often, and by one thread at a time. */
  void step() {
    if (around.maySend().getAsBoolean()) {
      sendWhatIsDue();
    } else {
      // Without a primary nobody is told, so these are kept for after a promotion.
      if (around.peerSends().getAsBoolean()) {
        backlog.skip();
      }
      recover();
    }
    state = describe();
    backlog.save();
  }

  /** May be called beside {@link #step}. Gives what {@link Courier#send} does. */
  String trial(String text) throws NotDelivered {
    String missed = send(new NoticeMessage(List.of(), text));
    worksAgain = missed.isEmpty();
    return missed;
  }

  void close() {
    courier.close();
  }

  private void sendWhatIsDue() {
    Duration now = around.uptime().get();
    if (worksAgain) {
      worksAgain = false;
      nextAttempt = now;
      if (failuresInARow == 0) {
        recover();
      }
    }
    boolean complete = backlog.untold() == 0;
    if (backlog.collect()) {
      lastNews = now;
    }
    if (complete && backlog.untold() > 0) {
      log.warn("{}: the oldest notices are dropped, since only {} are kept", title(), Notice.MAX);
    }
    if (backlog.size() == 0 && backlog.untold() == 0) {
      firstNews = null;
      return;
    }
    Duration first = Objects.requireNonNullElse(firstNews, now);
    firstNews = first;
    boolean gathered =
        failuresInARow > 0
            || now.compareTo(lastNews.plus(QUIET)) >= 0
            || now.compareTo(first.plus(LONGEST_WAIT)) >= 0;
    if (gathered && now.compareTo(nextAttempt) >= 0) {
      state = describe();
      attempt(backlog.next(atOnce));
    }
  }

  private void attempt(List<Notice> notices) {
    String remark =
        backlog.untold() == 0
            ? ""
            : "Dropped before they could be sent: up to " + backlog.untold() + " older notices.";
    if (notices.isEmpty() && remark.isEmpty()) {
      return; // removed just now, which the next step counts
    }
    // Otherwise two unreliable receivers could tell each other of their failures for ever.
    boolean mayReport =
        notices.stream().anyMatch(each -> !each.matter().subject().startsWith(SUBJECT));
    String missed;
    try {
      missed = send(new NoticeMessage(notices, remark));
    } catch (NotDelivered failure) {
      if (failure.isTooLarge() && notices.size() > 1) {
        atOnce = notices.size() / 2;
      } else if (!Thread.currentThread().isInterrupted()) {
        failed(failure.why(), mayReport);
      }
      return;
    }
    backlog.delivered(notices);
    delivered += notices.size();
    lastDelivery = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    if (backlog.size() == 0) {
      firstNews = null;
      atOnce = MAX_NOTICES;
    }
    if (missed.isEmpty()) {
      if (problem != null) {
        log.info("{}: notices are delivered again", title());
      }
      recover();
    } else {
      endPauses();
      note(missed, mayReport);
    }
  }

  private String send(NoticeMessage message) throws NotDelivered {
    try {
      return courier.send(message);
    } catch (ConfigurationException secretFile) {
      throw new NotDelivered(String.valueOf(secretFile.getMessage()));
    } catch (RuntimeException bug) {
      // Only its class, since a library's message may quote the URL.
      throw new NotDelivered("sending failed with " + bug.getClass().getName());
    }
  }

  private void failed(String why, boolean mayReport) {
    failures++;
    failuresInARow++;
    nextAttempt = around.uptime().get().plus(pause);
    pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
    note(why, mayReport && failuresInARow >= FAILURES_TO_REPORT);
  }

  private void note(String why, boolean report) {
    if (!why.equals(problem)) {
      log.warn("{}: notices are not delivered: {}", title(), why);
    }
    problem = why;
    if (report) {
      around
          .attention()
          .reportServer(
              subject,
              new Attention.Finding(
                  Matter.Severity.WARNING,
                  "Notices do not reach " + title() + ": " + why,
                  "Check the receiver and its entry under 'notify', then send a trial from Administration."));
    }
  }

  private void recover() {
    endPauses();
    problem = null;
    around.attention().reportServer(subject, null);
  }

  private void endPauses() {
    failuresInARow = 0;
    pause = FIRST_PAUSE;
    nextAttempt = Duration.ZERO;
  }

  String title() {
    return "receiver " + number + " (" + courier.name() + ")";
  }

  private ReceiverState describe() {
    return new ReceiverState(
        number,
        courier.name(),
        entry.events().stream().sorted().map(Matter.Kind::word).toList(),
        entry.areas(),
        backlog.size(),
        delivered,
        backlog.dropped(),
        failures,
        lastDelivery,
        problem);
  }
}
