package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.simulator.adapter.AttributeDevice;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Gives the tests of a class one rig, since a server takes seconds to start. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OnRig {
  Rig rig;

  @BeforeAll
  final void startRig(@TempDir Path folder) throws Exception {
    rig = new Rig(folder);
  }

  @BeforeEach
  final void resetDevice() {
    rig.adapter.faults().clear();
    rig.adapter.record(true);
    AttributeDevice fresh = Rig.analyser(1);
    IntStream.rangeClosed(1, 8)
        .mapToObj(Rig::attribute)
        .forEach(path -> rig.unit.put(path, fresh.get(path).orElseThrow()));
    Rig.eventually(() -> assertThat(rig.value("AT1/Link/State")).isEqualTo("Connected"));
  }

  @AfterAll
  final void stopRig() throws UaException {
    rig.close();
  }
}
