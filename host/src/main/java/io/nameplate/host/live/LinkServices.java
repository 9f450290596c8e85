package io.nameplate.host.live;

import io.nameplate.drivers.DriverNetworks;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.library.Descriptions;
import io.nameplate.host.schedule.Timer;
import java.time.InstantSource;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the links of a plant share.
 *
 * @param background for work that reads files, which must stay off the network's threads
 * @param changesAt by address and route, which a parent shares with the children that it carries
 * @param audit null in a command that runs beside the server, which records what it sees itself
 */
public record LinkServices(
    Descriptions descriptions,
    DriverNetworks networks,
    Timer timer,
    InstantSource clock,
    ExecutorService background,
    Function<String, ChangeCounter> changesAt,
    @Nullable AuditTrail audit) {}
