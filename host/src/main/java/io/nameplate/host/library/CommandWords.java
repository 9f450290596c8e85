package io.nameplate.host.library;

import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells a vendor's command from a setting by its words, since no description file marks it. A
 * setting that is taken for a command is only held back and listed, so doubt counts as a command.
 */
public final class CommandWords {
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Set<String> VERBS = words("run start stop jog restart reboot reset rst");

  /** These may have any object, as in "Trip reset" and "Factory defaults". */
  private static final Set<String> RESETS = words("reset rst clear clr defaults");

  /** What a command's name may hold besides its verb. */
  private static final Set<String> FILLERS =
      words(
          """
          command cmd request req button manual remote local network net now and or motor drive pump
          fan device unit module system cycle process batch forward fwd reverse rev left right cw ccw
          up down plus minus pos neg positive negative a b emergency e quick warm cold
          """);

  /** A label with one of these says how something is done, and does not do it. */
  private static final Set<String> SETTING_WORDS =
      words(
          """
          mode time delay dly level lvl source src speed select selection sel type method action
          actn act reaction response behavior behaviour function assignment assign
          en ena enable enabled disable inhibit limit auto automatic tries attempts interval threshold
          value mask on upon after when at
          """);

  /** "Start frequency" is a setting, while "Reset timer" is a command. */
  private static final Set<String> QUANTITIES =
      words(
          """
          frequency freq current voltage volts torque power ramp accel decel acceleration deceleration
          boost rate velocity position pos angle distance temperature temp pressure flow point setpoint
          offset gain factor address index channel port byte bits char character timer timeout hours
          count counter number priority order config configuration cfg profile curve state status
          """);

  /** A label with one of these chooses what happens later, on a fault or at an input. */
  private static final Set<String> REACTIONS =
      words("action actn act reaction response behavior behaviour function assignment assign sel");

  private static final Set<String> NEUTRAL =
      words("none no off idle ready action command operation not used reserved normal");

  private CommandWords() {}

  /** Whether a variable's whole label, or a name of one of its values or bits, is a command. */
  public static boolean looksLikeCommand(Variable variable) {
    List<String> label = wordsOf(variable.label());
    // "Start conveyor": a verb with any object, unless a word or a unit makes it a quantity.
    if (isCommand(label)
        || (variable.unit().isEmpty()
            && variable.scaling() == null
            && label.stream().anyMatch(VERBS::contains)
            && label.stream()
                .noneMatch(word -> SETTING_WORDS.contains(word) || QUANTITIES.contains(word)))) {
      return true;
    }
    Enumeration listed = variable.enumeration();
    List<List<String>> names =
        Stream.concat(
                Stream.ofNullable(listed).flatMap(each -> each.entries().stream()),
                variable.rules().enumerators().values().stream())
            .map(entry -> wordsOf(entry.label()))
            .toList();
    boolean choosesReaction =
        label.size() > 1
            && label.stream().anyMatch(REACTIONS::contains)
            && names.stream().anyMatch(name -> !isCommand(name) && !NEUTRAL.containsAll(name));
    return !choosesReaction && names.stream().anyMatch(CommandWords::isCommand);
  }

  private static boolean isCommand(List<String> words) {
    if (words.stream().anyMatch(VERBS::contains)
        && words.stream().allMatch(word -> VERBS.contains(word) || FILLERS.contains(word))) {
      return true;
    }
    int reset =
        IntStream.range(0, words.size())
            .filter(i -> RESETS.contains(words.get(i)))
            .findFirst()
            .orElse(-1);
    // "Reset run timer" and "Timer reset" are commands; "Reset time" and "Auto reset" are not.
    return reset >= 0
        && !words.contains("auto")
        && !words.contains("no")
        && (reset + 1 == words.size() || !SETTING_WORDS.contains(words.get(reset + 1)))
        && (reset == 0 || !SETTING_WORDS.contains(words.get(words.size() - 1)));
  }

  private static List<String> wordsOf(Label label) {
    return BETWEEN_WORDS
        .splitAsStream(label.text())
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  private static Set<String> words(String text) {
    return Set.of(text.strip().split("\\s+", -1));
  }
}
