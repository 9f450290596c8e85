package io.nameplate.server.opcua;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.simulator.adapter.AttributeDevice;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.types.DynamicStructType;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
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

  final List<Object> call(String method, Object... arguments) throws UaException {
    CallMethodResult result = Rig.call(rig.client, method, arguments);
    assertThat(result.getStatusCode()).as(method).isEqualTo(StatusCode.GOOD);
    return Stream.of(requireNonNullElse(result.getOutputArguments(), new Variant[0]))
        .map(Variant::value)
        .toList();
  }

  final Map<String, Object> structure(Object encoded) throws UaException {
    return ((DynamicStructType)
            ((ExtensionObject) encoded).decode(rig.client.getDynamicEncodingContext()))
        .getMembers();
  }
}
