package io.nameplate.server.cli.support;

import java.io.Console;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;

/** Asks the person at the terminal, also when the command's output goes to a pipe or a file. */
public final class Confirmation {
  private Confirmation() {}

  /** True for a yes, and in a script, where nobody can be asked. */
  public static boolean ask(PrintWriter err, String question) {
    Console console = Subcommand.terminal();
    String answer;
    if (console != null) {
      answer = console.readLine("%s [y/N] ", question);
    } else if (inputIsTerminal()) {
      err.print(question + " [y/N] ");
      err.flush();
      answer = line();
    } else {
      return true;
    }
    return answer != null && answer.strip().matches("(?i)y|yes");
  }

  /** Java has a console only if the output is a terminal too. Windows has no shell to ask. */
  private static boolean inputIsTerminal() {
    if (File.separatorChar != '/') {
      return false;
    }
    try {
      return new ProcessBuilder("/bin/sh", "-c", "test -t 0")
              .redirectInput(ProcessBuilder.Redirect.INHERIT)
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0;
    } catch (IOException noShell) {
      return false;
    }
  }

  /** Unbuffered, so that the answer to the next question stays where it is. */
  private static String line() {
    StringBuilder line = new StringBuilder();
    try {
      for (int next = System.in.read(); next >= 0 && next != '\n'; next = System.in.read()) {
        line.append((char) next);
      }
    } catch (IOException closed) {
      return "";
    }
    return line.toString();
  }
}
