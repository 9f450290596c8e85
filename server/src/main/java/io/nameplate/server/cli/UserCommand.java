package io.nameplate.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.server.cli.support.Table;
import io.nameplate.server.security.Certificates;
import io.nameplate.server.security.SecurityData;
import io.nameplate.server.security.Users;
import java.io.ByteArrayOutputStream;
import java.io.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "user",
    description = "Manages who can log in. A running server follows within seconds.",
    footer = "%nExample: nameplate user add anna --role engineer --config nameplate.yaml",
    subcommands = {
      UserCommand.Add.class,
      UserCommand.Remove.class,
      UserCommand.Passwd.class,
      UserCommand.SetRole.class,
      UserCommand.Show.class
    })
final class UserCommand {
  private static final String ROLES = "observer, operator, engineer or administrator.";
  private static final String ASKS =
      "The password is asked for, or in a script is the first line of standard input.";

  /** A command that gives a user something to log in with. */
  abstract static class Credentials extends DataCommand {
    @Parameters(index = "0", paramLabel = "NAME")
    String name = "";

    @Option(
        names = "--certificate",
        paramLabel = "FILE",
        description = "An X.509 certificate, in DER or PEM, to log in with in place of a password.")
    @Nullable Path certificate;

    /** Caught here, since picocli's complaint would repeat what may be a password. */
    @CommandLine.Unmatched List<String> surplus = new ArrayList<>();

    abstract void give(Users users, String password);

    abstract void give(Users users, X509Certificate shown);

    @Override
    final void check() {
      if (!surplus.isEmpty()) {
        throw usage(
            "there is an unknown option or a word too many; a password is never an argument");
      }
      Users.checkName(name);
    }

    @Override
    final void workOn(SecurityData securityData) throws IOException {
      if (certificate == null) {
        give(securityData.users(), legible(password()));
      } else {
        X509Certificate shown = Certificates.read(certificate).get(0);
        securityData
            .trust()
            .faultOf(shown)
            .ifPresent(
                fault -> {
                  throw new HostException(certificate + " " + fault);
                });
        give(securityData.users(), shown);
      }
    }

    private String password() throws IOException {
      Console console = terminal();
      if (console == null) {

        err().println("Reading the password from standard input");
        return firstLine();
      }
      char[] first = console.readPassword("Password for %s: ", name);
      if (first == null || !Arrays.equals(first, console.readPassword("Once more: "))) {
        throw new HostException("the passwords differ; nothing was changed");
      }
      return new String(first);
    }

    private static String firstLine() throws IOException {
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      for (int next = System.in.read();
          next >= 0 && next != '\n' && line.size() < 4096;
          next = System.in.read()) {
        line.write(next);
      }
      return line.toString(UTF_8).replaceAll("^\\uFEFF|\r$", "");
    }

    /** A password that was decoded wrongly could never be typed again. */
    private static String legible(String password) {
      if (password.chars().anyMatch(each -> each == 0 || each == 0xFFFD)) {
        throw new HostException(
            "the password did not arrive as text: use UTF-8, or only ASCII characters");
      }
      return password;
    }
  }

  @Command(
      name = "add",
      description = {"Adds a user.", ASKS},
      footer = "%nExample: nameplate user add anna --role engineer --config plant.yaml")
  static final class Add extends Credentials {
    @Option(names = "--role", paramLabel = "ROLE", required = true, description = ROLES)
    Role role = Role.OBSERVER;

    @Override
    boolean prepares() {
      return true;
    }

    @Override
    void give(Users users, String password) {
      users.add(actor, name, role, password);
      say("Added " + name + " as " + role);
    }

    @Override
    void give(Users users, X509Certificate shown) {
      users.add(actor, name, role, shown);
      say(
          "Added "
              + name
              + " as "
              + role
              + ", with the certificate "
              + Certificates.thumbprint(shown));
    }
  }

  @Command(
      name = "passwd",
      description = {"Changes a user's password or certificate, and ends their sessions.", ASKS},
      footer = "%nExample: nameplate user passwd anna --config plant.yaml")
  static final class Passwd extends Credentials {
    @Override
    void give(Users users, String password) {
      users.setPassword(actor, name, password);
      say("Changed the password of " + name);
    }

    @Override
    void give(Users users, X509Certificate shown) {
      users.setCertificate(actor, name, shown);
      say("Changed the certificate of " + name + " to " + Certificates.thumbprint(shown));
    }
  }

  @Command(
      name = "remove",
      description = "Removes a user, with their sessions and tokens.",
      footer = "%nExample: nameplate user remove anna --config plant.yaml")
  static final class Remove extends DataCommand {
    @Parameters(paramLabel = "NAME")
    String name = "";

    @Override
    void workOn(SecurityData securityData) {
      securityData.users().remove(actor, name);
      say("Removed " + name);
    }
  }

  @Command(
      name = "role",
      description = "Changes a user's role, in their open sessions too.",
      footer = "%nExample: nameplate user role anna operator --config plant.yaml")
  static final class SetRole extends DataCommand {
    @Parameters(index = "0", paramLabel = "NAME")
    String name = "";

    @Parameters(index = "1", paramLabel = "ROLE", description = ROLES)
    Role role = Role.OBSERVER;

    @Override
    void workOn(SecurityData securityData) {
      securityData.users().setRole(actor, name, role);
      say(name + " is now " + role);
    }
  }

  @Command(
      name = "list",
      description = "Lists the users.",
      footer = "%nExample: nameplate user list --config plant.yaml")
  static final class Show extends DataCommand {
    @Override
    void workOn(SecurityData securityData) {
      Table table = new Table("USER", "ROLE", "PASSWORD", "CERTIFICATE");
      securityData
          .users()
          .list(actor)
          .forEach(
              user ->
                  table.row(
                      user.name(),
                      user.role(),
                      user.hasPassword() ? "yes" : "-",
                      requireNonNullElse(user.certificate(), "-")));
      table.print(out());
    }
  }
}
