package io.nameplate.simulator.iolink;

import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.GeneralStatus;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** An IO-Link master on EtherNet/IP. Safe for any thread. */
public final class SimulatedMaster implements CipDevice {
  public static final int PORTS = 8;

  private static final int NO_COMMUNICATION = 0x1000;

  private final PlayedDialect dialect;
  private final AttributeDevice objects;
  private final Map<Integer, PortDevice> ports = new ConcurrentHashMap<>();
  private final Map<Integer, AtomicInteger> busy = new ConcurrentHashMap<>();

  public SimulatedMaster(PlayedDialect dialect, long serialNumber) {
    this.dialect = dialect;
    objects = new AttributeDevice(dialect.identity(serialNumber));
  }

  /** In place of any that is there. */
  public SimulatedMaster plug(int port, PortDevice sensor) {
    ports.put(port, sensor);
    return this;
  }

  public void pull(int port) {
    ports.remove(port);
  }

  /** The next requests for an index find their port busy. */
  public void busy(int index, int times) {
    busy.put(index, new AtomicInteger(times));
  }

  @Override
  public CipIdentity identity() {
    return objects.identity();
  }

  @Override
  public CipReply execute(CipRequest request) {
    PlayedDialect.Call call;
    try {
      call = dialect.decode(request);
    } catch (MalformedException e) {
      return request.refuse(GeneralStatus.INVALID_PARAMETER);
    }
    if (call == null) {
      return objects.execute(request);
    }
    PortDevice sensor = ports.get(call.port());
    AtomicInteger times = busy.get(call.index());
    return dialect.reply(
        request,
        sensor == null
            ? PortDevice.Answer.refusal(NO_COMMUNICATION)
            : times != null && times.getAndDecrement() > 0
                ? PortDevice.Answer.refusal(PlayedDialect.BUSY)
                : sensor.access(call.index(), call.subindex(), call.data()));
  }
}
