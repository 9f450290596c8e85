package io.nameplate.packages.iodd;

import io.nameplate.edd.model.Label;
import java.util.HashMap;
import java.util.Map;

/** Words for the event codes that IO-Link defines. */
final class StandardEvents {
  static final Map<Integer, Label> ALL = all();

  private StandardEvents() {}

  private static Map<Integer, Label> all() {
    Map<Integer, Label> events = new HashMap<>();
    """
    0000 No fault
    1000 Unspecified fault
    4000 Temperature fault
    4210 The device is too hot
    4220 The device is too cold
    5000 Hardware fault
    5010 A component has failed
    5011 Stored data was lost
    5012 The battery is low
    5100 Power supply fault
    5101 A fuse is open
    5110 The main supply voltage is too high
    5111 The main supply voltage is too low
    5112 Fault in the second supply voltage
    6000 Software fault
    6320 A parameter is wrong
    6321 A parameter is missing
    7700 Broken wire to an attached device
    7710 Short circuit
    7711 Earth fault
    8C00 Fault in the application
    8C01 The device is simulating
    8C10 The process value is above its range
    8C20 The measuring range is exceeded
    8C30 The process value is below its range
    8C40 The device needs cleaning
    8C41 The device needs refilling
    8C42 Worn parts need replacing
    """
        .lines()
        .forEach(line -> events.put(Integer.parseInt(line, 0, 4, 16), Label.of(line.substring(5))));
    for (int device = 1; device <= 15; device++) {
      events.put(0x7700 + device, Label.of("Broken wire to attached device " + device));
    }
    return Map.copyOf(events);
  }
}
