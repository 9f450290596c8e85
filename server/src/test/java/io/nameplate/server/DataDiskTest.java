package io.nameplate.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.nameplate.host.care.Attention;
import io.nameplate.host.store.DeferredChanges;
import io.nameplate.host.store.DiskSpace;
import io.nameplate.host.store.Store;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DataDiskTest {
  private long free;

  @Test
  void aShortDiskNeedsAttentionUntilItHasClearlyRecovered() {
    try (Store store = Store.inMemory()) {
      Attention attention =
          new Attention(store, new DeferredChanges(store), InstantSource.system(), device -> "");
      try (DataDisk disk = new DataDisk(attention, () -> new DiskSpace(1_000_000_000, free))) {
        List<String> shown = new ArrayList<>();
        for (long megabytes : new long[] {220, 199, 0, 1, 2, 220, 250}) {
          free = megabytes * 1_000_000;
          disk.check();
          shown.add(
              attention.all().stream().map(each -> each.severity().name()).findAny().orElse(""));
        }
        assertThat(shown)
            .containsExactly("", "WARNING", "FAILURE", "FAILURE", "WARNING", "WARNING", "");
        SimpleMeterRegistry registry = new SimpleMeterRegistry();
        disk.bindTo(registry);
        assertThat(registry.get("nameplate.data.disk.free.bytes").gauge().value()).isEqualTo(250e6);
      }
    }
  }

  @Test
  void aDiskThatDoesNotTellItsSizeIsNeverShort() {
    assertThat(new DiskSpace(0, 0).hasLessThan(1)).isFalse();
  }
}
