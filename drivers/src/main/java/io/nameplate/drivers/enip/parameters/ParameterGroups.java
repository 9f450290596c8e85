package io.nameplate.drivers.enip.parameters;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.enip.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Reads the Parameter Group object, class 0x10. */
final class ParameterGroups {
  private static final int CLASS = 0x10;
  private static final int FIRST_MEMBER = 3;
  private static final int MAX_GROUPS = 256;
  private static final int MAX_MEMBERS = 2 * Walk.MAX_PARAMETERS;

  private record Listed(int instance, String name, int count, List<Integer> members) {}

  private record Member(Listed group, int index) {}

  private ParameterGroups() {}

  static CompletableFuture<Void> read(Walk walk, ParameterText text) {
    List<Listed> groups = new ArrayList<>();
    return walk.probe(Walk.get(CLASS, 0, 2, 2))
        .thenCompose(
            highest ->
                walk.each(
                    IntStream.rangeClosed(1, (int) Math.min(highest.number(), MAX_GROUPS))
                        .boxed()
                        .toList(),
                    instance ->
                        List.of(Walk.get(CLASS, instance, 1, 17), Walk.get(CLASS, instance, 2, 2)),
                    (instance, answers) -> {
                      int count = (int) Math.min(answers.get(1).number(), Walk.MAX_PARAMETERS);
                      if (walk.isSettled(answers, "Group" + instance) && count > 0) {
                        groups.add(
                            new Listed(
                                instance, answers.get(0).shortString(), count, new ArrayList<>()));
                      }
                    }))
        .thenCompose(done -> readJoined(walk, groups))
        .thenCompose(done -> readSingly(walk, groups))
        .thenRun(
            () ->
                groups.forEach(
                    each -> text.addGroup(each.instance(), each.name(), each.members())));
  }

  private static CompletableFuture<Void> readJoined(Walk walk, List<Listed> groups) {
    return walk.each(
        groups.stream().filter(group -> bytesOf(group) < Frame.MAX_UNCONNECTED - 4).toList(),
        group ->
            List.of(
                new DeviceChannel.Read(
                    new CipRequest(
                        CipService.GET_ATTRIBUTES_ALL,
                        CipPath.of(CLASS, group.instance()),
                        Bytes.EMPTY),
                    bytesOf(group))),
        (group, answers) -> {
          Bytes data = answers.get(0).data();
          int start = data.isEmpty() ? 0 : 1 + data.get(0) + 2;
          if (start > 0 && data.size() == start + 2 * group.count()) {
            for (ByteReader in = data.slice(start, data.size()).reader(); in.remaining() > 0; ) {
              group.members().add(in.u16());
            }
          }
        });
  }

  /** Get_Attributes_All is optional. */
  private static CompletableFuture<Void> readSingly(Walk walk, List<Listed> groups) {
    return walk.each(
        groups.stream()
            .filter(group -> group.members().isEmpty())
            .flatMap(group -> IntStream.range(0, group.count()).mapToObj(i -> new Member(group, i)))
            .limit(MAX_MEMBERS)
            .toList(),
        member ->
            List.of(Walk.get(CLASS, member.group().instance(), FIRST_MEMBER + member.index(), 2)),
        (member, answers) -> {
          if (walk.isSettled(answers, "a member of Group" + member.group().instance())
              && answers.get(0).data().size() == 2) {
            member.group().members().add((int) answers.get(0).number());
          }
        });
  }

  private static int bytesOf(Listed group) {
    return 1 + Math.max(16, group.name().length()) + 2 + 2 * group.count();
  }
}
