package io.nameplate.transport.profinet;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** What is plugged into a subslot, by the ident numbers that the device reports. */
public record Submodule(long api, int slot, long moduleIdent, int subslot, long ident) {
  public static final long PROFIDRIVE_API = 0x3A00;

  /** The first network interface. Its ports follow it, and further interfaces every 256. */
  public static final int INTERFACE = 0x8000;

  private static final Comparator<Submodule> BY_PLACE =
      Comparator.comparingInt(Submodule::slot).thenComparingInt(Submodule::subslot);

  /** From APIData. */
  public static List<Long> apisIn(Bytes record) {
    ByteReader in = Block.firstOf(0x001A, record).reader();
    return IntStream.range(0, in.u16()).mapToObj(i -> in.u32()).distinct().toList();
  }

  /** From the RealIdentificationData of an API. */
  public static List<Submodule> pluggedIn(Bytes record, long api) {
    List<Submodule> found = new ArrayList<>();
    for (Block block : Block.allOf(0x0013, record)) {
      if (block.minor() == 0) {
        readSlots(block.reader(), api, found);
      } else {
        found.addAll(listedIn(block));
      }
    }
    return found;
  }

  /** In the order of their places, and each place once. */
  public static List<Submodule> sorted(Collection<Submodule> submodules) {
    Set<Submodule> sorted = new TreeSet<>(BY_PLACE);
    sorted.addAll(submodules);
    return List.copyOf(sorted);
  }

  static List<Submodule> listedIn(Block block) {
    List<Submodule> found = new ArrayList<>();
    ByteReader in = block.reader();
    for (int apis = in.u16(); apis > 0; apis--) {
      readSlots(in, in.u32(), found);
    }
    return found;
  }

  private static void readSlots(ByteReader in, long api, List<Submodule> found) {
    for (int slots = in.u16(); slots > 0; slots--) {
      int slot = in.u16();
      long module = in.u32();
      for (int subslots = in.u16(); subslots > 0; subslots--) {
        found.add(new Submodule(api, slot, module, in.u16(), in.u32()));
      }
    }
  }

  public RecordAddress record(int index) {
    return new RecordAddress(api, slot, subslot, index);
  }

  public boolean isInterface() {
    return (subslot & 0xF0FF) == INTERFACE;
  }

  public boolean isPort() {
    return (subslot & 0xF000) == INTERFACE && !isInterface();
  }
}
