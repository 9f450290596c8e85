package io.nameplate.server.opcua.convert;

import io.nameplate.edd.value.Status;
import io.nameplate.nodesets.Model;
import io.nameplate.transport.channel.DeviceStatus;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.ResponseHeader;

/** The causes of a response's results, in the form and as far as the client asked for them. */
public final class Diagnostics {
  // The operation-level bits of returnDiagnostics (OPC 10000-4, 7.33).
  private static final int SYMBOLIC_ID = 0x20;
  private static final int LOCALIZED_TEXT = 0x40;
  private static final int ADDITIONAL_INFO = 0x80;
  private static final int MAX_TEXT = 256;

  private final RequestHeader request;
  private final int wanted;
  private final DiagnosticInfo[] infos;
  private final Map<String, Integer> strings = new LinkedHashMap<>();
  private boolean any;

  public Diagnostics(RequestHeader request, int operations) {
    this.request = request;
    this.wanted =
        request.getReturnDiagnostics().intValue()
            & (SYMBOLIC_ID | LOCALIZED_TEXT | ADDITIONAL_INFO);
    this.infos = new DiagnosticInfo[wanted == 0 ? 0 : operations];
    Arrays.fill(infos, DiagnosticInfo.NULL_VALUE);
  }

  public void explain(int operation, Status status) {
    if (wanted != 0 && !status.detail().isEmpty()) {
      add(operation, status);
    }
  }

  public synchronized DiagnosticInfo[] infos() {
    return any ? infos : new DiagnosticInfo[0];
  }

  public synchronized ResponseHeader header() {
    return new ResponseHeader(
        DateTime.now(),
        request.getRequestHandle(),
        StatusCode.GOOD,
        null,
        strings.keySet().toArray(String[]::new),
        null);
  }

  private synchronized void add(int operation, Status status) {
    DeviceStatus device = status.deviceStatus();
    String symbol = device == null ? status.code().name() : device.id();
    String text = status.detail();
    any = true;
    infos[operation] =
        new DiagnosticInfo(
            index(SYMBOLIC_ID, Model.NAMEPLATE.uri()),
            index(SYMBOLIC_ID, symbol),
            index(LOCALIZED_TEXT, "en"),
            index(LOCALIZED_TEXT, text.substring(0, Math.min(text.length(), MAX_TEXT))),
            (wanted & ADDITIONAL_INFO) == 0 ? null : text,
            null,
            null);
  }

  private int index(int part, String text) {
    return (wanted & part) == 0 ? -1 : strings.computeIfAbsent(text, key -> strings.size());
  }

  /** For a structure's own field, which has no string table. */
  public static DiagnosticInfo saying(String text) {
    return new DiagnosticInfo(-1, -1, -1, -1, text, null, null);
  }
}
