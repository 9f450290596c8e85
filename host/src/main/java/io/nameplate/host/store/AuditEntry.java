package io.nameplate.host.store;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Role;
import io.nameplate.packages.Description;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One line of the audit trail.
 *
 * @param id rises with each entry; 0 until it is stored
 * @param door {@code opcua}, {@code web}, {@code cli}, or {@code server} for what nobody asked for
 * @param device empty where the action concerns none
 * @param subject the parameter, method or file
 * @param descriptionId of the description under which the subject was a parameter; else empty
 */
public record AuditEntry(
    long id,
    Instant time,
    String user,
    String door,
    Action action,
    String device,
    String subject,
    @Nullable String oldValue,
    @Nullable String newValue,
    Outcome outcome,
    String detail,
    String descriptionId) {
  /** Longer texts are cut, so that the number of entries bounds their size. */
  public static final int MAX_TEXT = 2000;

  /** What was done. The names are stored, and never change. */
  public enum Action {
    WRITE,
    OFFLINE_WRITE,
    METHOD,
    UPLOAD,
    DOWNLOAD,
    RAW_READ,
    RAW_WRITE,
    LOCK,
    UNLOCK,
    BREAK_LOCK,
    SNAPSHOT,
    DRIFT,
    REPLACED,
    WRONG_DEVICE,
    ACCEPT,
    /** A user finished a replacement, and the server held the new device against the backup. */
    REPLACEMENT,
    ADD_DEVICE,
    CHANGE_DEVICE,
    REMOVE_DEVICE,
    IMPORT,
    SCAN,
    /** The server became the primary of its pair, or the standby. */
    ROLE,
    MESSAGE,
    LOGIN,
    USER,
    TRUST,
    /** A trial message to a receiver of notices. */
    TRIAL_NOTICE,
    /** A user took settings as those that the device should have. */
    REFERENCE,
    /** A user shelved an alarm, or ended that. */
    SHELVE;

    /** The least role that is shown such entries. */
    public Role readableBy() {
      return this == LOGIN || this == USER || this == TRUST || this == TRIAL_NOTICE
          ? Role.ADMINISTRATOR
          : Role.OBSERVER;
    }
  }

  /** How it ended. */
  public enum Outcome {
    /** Recorded before it was tried. After a crash, the outcome is unknown. */
    PENDING,
    DONE,
    /** Nothing was sent or changed. */
    REFUSED,
    /** The device refused it, or it broke off. */
    FAILED,
    /** It was sent, and no answer came. */
    UNKNOWN
  }

  public AuditEntry {
    user = cut(user);
    subject = cut(subject);
    oldValue = oldValue == null ? null : cut(oldValue);
    newValue = newValue == null ? null : cut(newValue);
    detail = cut(detail);
  }

  /** An entry that is about no parameter. */
  public AuditEntry(
      long id,
      Instant time,
      String user,
      String door,
      Action action,
      String device,
      String subject,
      @Nullable String oldValue,
      @Nullable String newValue,
      Outcome outcome,
      String detail) {
    this(id, time, user, door, action, device, subject, oldValue, newValue, outcome, detail, "");
  }

  /** Notes what gave the subject and the values their meaning, since a device may get another. */
  public AuditEntry under(Description description) {
    return new AuditEntry(
        id,
        time,
        user,
        door,
        action,
        device,
        subject,
        oldValue,
        newValue,
        outcome,
        detail,
        description.id());
  }

  public AuditEntry values(@Nullable String before, @Nullable String after) {
    return new AuditEntry(
        id,
        time,
        user,
        door,
        action,
        device,
        subject,
        before,
        after,
        outcome,
        detail,
        descriptionId);
  }

  public AuditEntry ended(Outcome how, String why) {
    return new AuditEntry(
        id, time, user, door, action, device, subject, oldValue, newValue, how, why, descriptionId);
  }

  public AuditEntry done() {
    return ended(Outcome.DONE, detail);
  }

  /** Ended as the status of a request says. */
  public AuditEntry ended(Status status) {
    Outcome how =
        switch (status.code()) {
          case NO_COMMUNICATION -> Outcome.UNKNOWN;
          case ABORTED -> action == Action.WRITE ? Outcome.REFUSED : Outcome.FAILED;
          case DEVICE_ERROR, MALFORMED, METHOD_FAILED, NOT_VERIFIED -> Outcome.FAILED;
          default -> status.isBad() ? Outcome.REFUSED : Outcome.DONE;
        };
    return ended(how, status.detail().isEmpty() ? detail : status.detail());
  }

  AuditEntry numbered(long given) {
    return new AuditEntry(
        given,
        time,
        user,
        door,
        action,
        device,
        subject,
        oldValue,
        newValue,
        outcome,
        detail,
        descriptionId);
  }

  static String cut(String text) {
    return text.length() <= MAX_TEXT ? text : text.substring(0, MAX_TEXT - 1) + "…";
  }
}
