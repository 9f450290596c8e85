package io.nameplate.server.notify;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a receiver of notices is doing.
 *
 * @param number its place under {@code notify}, from 1
 * @param name with no secret
 * @param events empty for every kind
 * @param areas empty for all
 * @param waiting notices that it has yet to get
 * @param delivered notices since the server started
 * @param dropped notices that were removed before it got them, in all
 * @param failures attempts that failed since the server started
 * @param problem why the last attempt failed or did not reach everybody; else null
 */
public record ReceiverState(
    int number,
    String name,
    List<String> events,
    List<String> areas,
    int waiting,
    long delivered,
    long dropped,
    long failures,
    @Nullable Instant lastDelivery,
    @Nullable String problem) {}
