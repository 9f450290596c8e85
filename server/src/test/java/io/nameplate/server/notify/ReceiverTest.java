package io.nameplate.server.notify;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.host.care.Attention;
import io.nameplate.host.care.StoredNotices;
import io.nameplate.host.store.DeferredChanges;
import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Notice;
import io.nameplate.host.store.Store;
import io.nameplate.server.config.NotifyEntry;
import io.nameplate.server.config.WebhookUrl;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The time is the test's own, and passes a second at a step. */
class ReceiverTest {
  private final Store store = Store.inMemory();
  private final DeferredChanges changes = new DeferredChanges(store);
  private Attention attention = new Attention(store, changes, InstantSource.system(), device -> "");
  private StoredNotices notices = new StoredNotices(store);
  private final Inbox inbox = new Inbox();
  private Duration now = Duration.ZERO;
  private boolean maySend = true;
  private boolean peerSends = true;

  private final class Inbox implements Courier {
    final List<NoticeMessage> got = new ArrayList<>();
    final List<Long> attempts = new ArrayList<>();
    IntPredicate refuses = attempt -> false;
    int largest = Integer.MAX_VALUE;

    @Override
    public String name() {
      return "inbox";
    }

    @Override
    public String identity() {
      return name();
    }

    @Override
    public String send(NoticeMessage message) throws NotDelivered {
      attempts.add(now.toSeconds());
      if (refuses.test(attempts.size()) || message.notices().size() > largest) {
        throw new NotDelivered("refused", message.notices().size() > largest);
      }
      got.add(message);
      return "";
    }

    List<String> devices() {
      return got.stream()
          .flatMap(each -> each.notices().stream())
          .map(each -> each.matter().device())
          .toList();
    }
  }

  @AfterEach
  void close() {
    store.close();
  }

  private Receiver receiver(String key, Inbox to, Set<Matter.Kind> events, List<String> areas) {
    NotifyEntry entry =
        new NotifyEntry(
            new NotifyEntry.Webhook(WebhookUrl.parse("http://127.0.0.1")), events, areas, null);
    return new Receiver(
        1,
        entry,
        to,
        key,
        notices.register(List.of("a", "b")).get(key),
        new Receiver.Surroundings(notices, attention, () -> maySend, () -> peerSends, () -> now));
  }

  private Receiver receiver() {
    return receiver("a", inbox, Set.of(), List.of());
  }

  private void raise(String device, String area, int times) {
    store
        .change(
            sql -> {
              for (int i = 0; i < times; i++) {
                Samples.outage(device, area, "Not answering").save(sql);
              }
              return 0;
            })
        .join();
  }

  private void pass(int seconds, Receiver... receivers) {
    for (int i = 0; i < seconds; i++) {
      Stream.of(receivers).forEach(Receiver::step);
      changes.stored().join();
      now = now.plusSeconds(1);
    }
  }

  @Test
  void anOutageThatSpreadsOverSecondsIsOneMessage() {
    Receiver receiver = receiver();
    for (int i = 0; i < 10; i++) {
      raise("D", "", 100);
      pass(1, receiver);
    }
    pass(30, receiver);
    assertThat(inbox.got).singleElement().satisfies(one -> assertThat(one.notices()).hasSize(1000));
  }

  @Test
  void noticesThatNeverStopAreStillSent() {
    Receiver receiver = receiver();
    for (int i = 0; i < 40; i++) {
      raise("D", "", 1);
      pass(1, receiver);
    }
    assertThat(inbox.attempts).containsExactly(15L, 31L);
  }

  @Test
  void onlyTheWantedKindsAndAreasAreSent() {
    Inbox drift = new Inbox();
    raise("in", "Line 1/Filler", 1);
    raise("out", "Line 10", 1);
    pass(
        5,
        receiver("a", inbox, Set.of(Matter.Kind.HEALTH), List.of("Line 1")),
        receiver("b", drift, Set.of(Matter.Kind.DRIFT), List.of()));
    assertThat(inbox.devices()).containsExactly("in");
    assertThat(drift.attempts).isEmpty();
  }

  @Test
  void aNewReceiverBeginsWithThisRunAndAnOldOneWhereItWas() {
    raise("earlier", "", 1);
    notices = new StoredNotices(store);
    raise("starting", "", 1);
    Receiver first = receiver();
    pass(5, first);
    inbox.refuses = attempt -> true;
    raise("kept", "", 1);
    pass(5, first);
    notices = new StoredNotices(store);
    inbox.refuses = attempt -> false;
    pass(5, receiver());
    assertThat(inbox.devices()).containsExactly("starting", "kept");
  }

  @Test
  void aFailingReceiverIsTriedLessOftenAndNeedsAttentionUntilItWorks() {
    Receiver receiver = receiver();
    inbox.refuses = attempt -> true;
    raise("D", "", 1);
    pass(1200, receiver);
    assertThat(inbox.attempts)
        .containsExactly(3L, 5L, 9L, 17L, 33L, 65L, 129L, 257L, 513L, 813L, 1113L);
    assertThat(attention.all())
        .extracting(Matter::text)
        .containsExactly("Notices do not reach receiver 1 (inbox): refused");
    assertThat(receiver.state().waiting()).isEqualTo(1);
    inbox.refuses = attempt -> false;
    pass(300, receiver);
    assertThat(inbox.devices()).containsExactly("D");
    assertThat(attention.all()).isEmpty();
    assertThat(receiver.state().problem()).isNull();
  }

  @Test
  void aTrialThatArrivesEndsThePause() throws NotDelivered {
    Receiver receiver = receiver();
    inbox.refuses = attempt -> attempt <= 5;
    raise("D", "", 1);
    pass(35, receiver);
    receiver.trial("trial");
    pass(1, receiver);
    assertThat(inbox.devices()).containsExactly("D");
  }

  @Test
  void twoUnreliableReceiversComeToRest() {
    Inbox other = new Inbox();
    inbox.refuses = attempt -> attempt % 6 != 0;
    other.refuses = attempt -> attempt % 7 != 0;
    Receiver[] both = {receiver(), receiver("b", other, Set.of(), List.of())};
    raise("D", "", 1);
    pass(1000, both);
    assertThat(notices.lastId()).as("the outage, and a beginning and an end for each").isEqualTo(5);
    assertThat(Stream.of(both)).allMatch(each -> each.state().waiting() == 0);
  }

  @Test
  void aMessageThatIsTooLargeIsSplit() {
    inbox.largest = 30;
    raise("D", "", 100);
    pass(15, receiver());
    assertThat(inbox.devices()).hasSize(100);
  }

  @Test
  void droppedNoticesAreCountedAndToldOnce() {
    Receiver receiver = receiver();
    raise("seen", "", 3);
    pass(1, receiver);
    raise("D", "", Notice.MAX + 4);
    pass(20, receiver);
    assertThat(inbox.devices()).hasSize(Notice.MAX).doesNotContain("seen");
    assertThat(inbox.got).filteredOn(each -> each.text(1000).contains("up to 7 older")).hasSize(1);
    assertThat(receiver().state().dropped()).isEqualTo(7);
  }

  @Test
  void whatThePeerSendsIsPassedOverAndWhatNobodySendsWaitsForAPromotion() {
    Receiver receiver = receiver();
    maySend = false;
    raise("skipped", "", 1);
    pass(5, receiver);
    peerSends = false;
    raise("kept", "", 1);
    pass(5, receiver);
    assertThat(inbox.devices()).isEmpty();
    maySend = true;
    raise("sent", "", 1);
    pass(5, receiver());
    assertThat(inbox.devices()).containsExactly("kept", "sent");
  }

  @Test
  void aRestartDoesNotEndTheMatterOfAReceiverThatStillFails() {
    Receiver receiver = receiver();
    inbox.refuses = attempt -> true;
    raise("D", "", 1);
    pass(30, receiver);
    attention = new Attention(store, changes, InstantSource.system(), device -> "");
    receiver();
    attention.clearUnconfirmed();
    assertThat(attention.all()).hasSize(1);
  }
}
