package io.nameplate.transport.profinet.dcp;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.profinet.NetworkItem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The replies to one Identify, each once and up to a limit. */
public final class DcpReplies {
  static final int MAX_STATIONS = 4096;
  static final int MAX_MALFORMED = 20;

  private final DcpIdentify identify;
  private final Set<DcpStation> stations = new LinkedHashSet<>();
  private final Map<String, String> malformed = new LinkedHashMap<>();
  private boolean isComplete = true;

  DcpReplies(DcpIdentify identify) {
    this.identify = identify;
  }

  void add(Bytes frame) {
    try {
      identify.stationIn(frame).ifPresent(this::add);
    } catch (MalformedException broken) {
      if (malformed.size() < MAX_MALFORMED) {
        malformed.putIfAbsent(
            NetworkItem.macText(frame.slice(6, 12)), String.valueOf(broken.getMessage()));
      }
    }
  }

  private void add(DcpStation station) {
    if (stations.size() < MAX_STATIONS) {
      stations.add(station);
    } else if (!stations.contains(station)) {
      isComplete = false;
    }
  }

  public List<DcpStation> stations() {
    return List.copyOf(stations);
  }

  /** What was left out, as messages. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    malformed.forEach((mac, why) -> warnings.add("the reply of " + mac + " is malformed: " + why));
    if (!isComplete) {
      warnings.add("only the first " + MAX_STATIONS + " stations are listed");
    }
    return warnings;
  }
}
