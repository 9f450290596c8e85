package io.nameplate.simulator.profinet;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.profinet.Block;
import io.nameplate.transport.profinet.EndpointMapper;
import io.nameplate.transport.profinet.IoCall;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.Uuids;
import java.nio.ByteOrder;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Carries out the calls to one station: its endpoint mapper, its records and its one AR. */
final class StationServices {
  private static final UUID NDR = UUID.fromString("8a885d04-1ceb-11c9-9fe8-08002b104860");
  private static final UUID AFTER_MAPPER = new UUID(0, 1);
  private static final UUID AFTER_DEVICE = new UUID(0, 2);
  private static final long NO_MORE_ENTRIES = 0x16C9A0D6L;
  private static final int DEVICE_ACCESS = 0x100;
  private static final int UNKNOWN_AR = 0x814005;
  private static final Set<Integer> DEVICE_RECORDS =
      Set.of(RecordAddress.APIS, RecordAddress.IM_FILTER, RecordAddress.DIAGNOSIS);

  final SimulatedStation station;
  private final StationFaults faults;
  private final DeviceAddress address;
  private volatile @Nullable Ar ar;
  private boolean wasBusy;

  private record Ar(UUID id, long bootTime, long idleNanos, long lastUse) {}

  StationServices(SimulatedStation station, StationFaults faults, DeviceAddress address) {
    this.station = station;
    this.faults = faults;
    this.address = address;
  }

  boolean hasAr() {
    return openAr() != null;
  }

  /** The body of the reply. Throws {@link MalformedException}. */
  Bytes answer(StationRequest request, ByteOrder order) {
    return switch (request.kind()) {
      case LOOKUP -> lookUp(request.ar(), order);
      case CONNECT -> connect(request, order);
      case RELEASE -> release(request, order);
      default -> access(request, order);
    };
  }

  private Bytes access(StationRequest request, ByteOrder order) {
    boolean writes = request.kind() == StationRequest.Kind.WRITE;
    long service = writes ? 0xDF00_0000L : 0xDE00_0000L;
    RecordAddress at = request.at();
    long status = 0;
    Bytes data = Bytes.EMPTY;
    try {
      if (request.kind() != StationRequest.Kind.IMPLICIT_READ && !use(request.ar())) {
        status = service | UNKNOWN_AR;
      } else if (writes) {
        station.write(at, request.data());
      } else {
        data = read(at);
      }
    } catch (RecordRefusal refusal) {
      status = service | 0x80_0000 | refusal.code << 8;
    }
    ByteWriter header =
        Uuids.write(Block.writer().u16(request.number()), request.ar())
            .u32(at.api())
            .u16(at.slot())
            .u16(at.subslot())
            .u16(0)
            .u16(at.index())
            .u32(writes ? request.data().size() : data.size())
            .u32(0)
            .u32(writes ? status : 0)
            .zeros(16);
    return body(
        order,
        status,
        Block.writer()
            .bytes(StandardRecords.block(writes ? 0x8008 : 0x8009, 0, header))
            .bytes(data)
            .toBytes());
  }

  private Bytes read(RecordAddress at) {
    wasBusy = !wasBusy && faults.has(StationFault.BUSY);
    if (wasBusy) {
      throw new RecordRefusal(
          at.index() == RecordAddress.DRIVE_PARAMETERS
              ? RecordRefusal.STATE_CONFLICT
              : RecordRefusal.BUSY);
    }
    if (faults.has(StationFault.NO_DEVICE_RECORDS) && DEVICE_RECORDS.contains(at.index())) {
      throw new RecordRefusal(RecordRefusal.NO_INDEX);
    }
    return station.read(at, address.ip());
  }

  private Bytes connect(StationRequest request, ByteOrder order) {
    ByteReader in = request.data().reader(ByteOrder.BIG_ENDIAN);
    in.skip(22);
    if ((in.u32() & DEVICE_ACCESS) == 0
        || !station.hasDeviceAccess()
        || faults.has(StationFault.NO_DEVICE_ACCESS)) {
      return body(order, 0xDB81_0104L, Bytes.EMPTY);
    }
    if (hasAr() || faults.has(StationFault.AR_TAKEN)) {
      return body(order, 0xDB81_4004L, Bytes.EMPTY);
    }
    ar =
        new Ar(
            request.ar(),
            station.bootTime(),
            TimeUnit.MILLISECONDS.toNanos(100L * in.u16()),
            System.nanoTime());
    ByteWriter granted =
        Uuids.write(Block.writer().u16(6), request.ar())
            .u16(request.number())
            .bytes(station.mac())
            .u16(0x8892);
    return body(order, 0, StandardRecords.block(0x8101, 0, granted));
  }

  private Bytes release(StationRequest request, ByteOrder order) {
    if (!use(request.ar())) {
      return body(order, 0xDC00_0000L | UNKNOWN_AR, Bytes.EMPTY);
    }
    ar = null;
    ByteWriter done =
        Uuids.write(Block.writer().u16(0), request.ar()).u16(request.number()).u16(0).u16(8).u16(0);
    return body(order, 0, StandardRecords.block(0x8114, 0, done));
  }

  private @Nullable Ar openAr() {
    Ar last = ar;
    return last != null
            && last.bootTime() == station.bootTime()
            && System.nanoTime() - last.lastUse() < last.idleNanos()
        ? last
        : null;
  }

  private boolean use(UUID id) {
    Ar open = openAr();
    if (open == null || !open.id().equals(id)) {
      return false;
    }
    ar = new Ar(id, open.bootTime(), open.idleNanos(), System.nanoTime());
    return true;
  }

  private static Bytes body(ByteOrder order, long status, Bytes blocks) {
    return new ByteWriter(order)
        .u32(status)
        .u32(blocks.size())
        .u32(IoCall.MAX_READ + IoCall.RECORD_HEADER_BYTES)
        .u32(0)
        .u32(blocks.size())
        .bytes(blocks)
        .toBytes();
  }

  private Bytes lookUp(UUID handle, ByteOrder order) {
    ByteWriter out = new ByteWriter(order).u32(0);
    if (handle.equals(AFTER_DEVICE)) {
      return out.zeros(16).u32(0).u32(1).u32(0).u32(0).u32(NO_MORE_ENTRIES).toBytes();
    }
    boolean isMapper = handle.equals(Uuids.NIL) && faults.has(StationFault.MAPPER_FIRST);
    Uuids.write(out, isMapper ? AFTER_MAPPER : AFTER_DEVICE).u32(1).u32(1).u32(0).u32(1);
    Uuids.write(out, isMapper ? Uuids.NIL : station.object().uuid()).u32(3).u32(0).u32(64);
    out.bytes(StandardRecords.text(station.productName(), 25))
        .u8(' ')
        .bytes(StandardRecords.text(station.head().item().orderNumber(), 20))
        .bytes(StandardRecords.text("     1 V  1  0  0", 17))
        .u8(0);
    Bytes tower =
        isMapper ? tower(EndpointMapper.LOOKUP.interfaceId(), 3) : tower(IoCall.INTERFACE, 1);
    return out.u32(tower.size())
        .u32(tower.size())
        .bytes(tower)
        .zeros(Math.floorMod(-tower.size(), 4))
        .u32(0)
        .toBytes();
  }

  /** Its floors: the interface, the transfer syntax, connectionless RPC, the port and the host. */
  private Bytes tower(UUID interfaceId, int version) {
    ByteWriter out = new ByteWriter().u16(5);
    Uuids.write(out.u16(19).u8(0x0D), interfaceId).u16(version).u16(2).u16(0);
    Uuids.write(out.u16(19).u8(0x0D), NDR).u16(2).u16(2).u16(0);
    out.u16(1).u8(0x0A).u16(2).u16(0);
    out.u16(1).u8(0x08).u16(2).bytes(Block.writer().u16(address.port()).toBytes());
    return out.u16(1).u8(0x09).u16(4).bytes(Block.writer().u32(address.ip()).toBytes()).toBytes();
  }
}
