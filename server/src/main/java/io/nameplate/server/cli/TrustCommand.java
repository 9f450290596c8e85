package io.nameplate.server.cli;

import io.nameplate.server.cli.support.Table;
import io.nameplate.server.security.SecurityData;
import io.nameplate.server.security.TrustLists;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "trust",
    description =
        "Manages which OPC UA client programs may connect. A running server follows at once.",
    footer = "%nExample: nameplate trust accept 3F2A91C0 --config nameplate.yaml",
    subcommands = {
      TrustCommand.Show.class,
      TrustCommand.Accept.class,
      TrustCommand.Reject.class,
      TrustCommand.Add.class
    })
final class TrustCommand {
  private static final String THUMBPRINT =
      "As 'trust list' shows it, or its first 8 or more digits.";

  @Command(
      name = "list",
      description = "Lists the waiting, trusted and rejected certificates.",
      footer = "%nExample: nameplate trust list --config plant.yaml")
  static final class Show extends DataCommand {
    @Override
    void workOn(SecurityData securityData) {
      Table table = new Table("STATE", "THUMBPRINT", "EXPIRES", "SUBJECT", "APPLICATION", "NOTE");
      for (TrustLists.Entry entry : securityData.trust().list(actor)) {
        table.row(
            entry.state(),
            entry.thumbprint(),
            LocalDate.ofInstant(entry.expires(), ZoneOffset.UTC),
            entry.subject(),
            entry.applicationUri(),
            entry.fault());
      }
      table.print(out());
    }
  }

  @Command(
      name = "accept",
      description = "Trusts the certificate of a client that has knocked.",
      footer = "%nExample: nameplate trust accept 3F2A91C0 --config plant.yaml")
  static final class Accept extends DataCommand {
    @Parameters(paramLabel = "THUMBPRINT", arity = "1", description = THUMBPRINT)
    String thumbprint = "";

    @Override
    void workOn(SecurityData securityData) {
      say(securityData.trust().accept(actor, thumbprint).summary());
    }
  }

  @Command(
      name = "reject",
      description = "Refuses a waiting or trusted certificate, and ends its sessions.",
      footer = "%nExample: nameplate trust reject 3F2A91C0 --config plant.yaml")
  static final class Reject extends DataCommand {
    @Parameters(paramLabel = "THUMBPRINT", arity = "1", description = THUMBPRINT)
    String thumbprint = "";

    @Override
    void workOn(SecurityData securityData) {
      say(securityData.trust().reject(actor, thumbprint).summary());
    }
  }

  @Command(
      name = "add",
      description = "Trusts certificates of clients or authorities, and takes revocation lists.",
      footer = "%nExample: nameplate trust add plant-ca.der plant-ca.crl --config plant.yaml")
  static final class Add extends DataCommand {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "In DER or PEM.")
    List<Path> files = new ArrayList<>();

    @Override
    boolean prepares() {
      return true;
    }

    @Override
    void workOn(SecurityData securityData) {
      files.forEach(file -> securityData.trust().add(actor, file).forEach(this::say));
    }
  }
}
