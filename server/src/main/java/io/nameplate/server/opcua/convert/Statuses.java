package io.nameplate.server.opcua.convert;

import io.nameplate.edd.value.Status;
import io.nameplate.transport.channel.DeviceStatus;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;

/** The nearest OPC UA status code for a status of the plant. */
public final class Statuses {
  private Statuses() {}

  public static StatusCode of(Status status) {
    return status.code() == Status.Code.GOOD ? StatusCode.GOOD : new StatusCode(code(status));
  }

  private static long code(Status status) {
    return switch (status.code()) {
      case GOOD -> StatusCodes.Good;
      case BEYOND_RANGE -> StatusCodes.Uncertain_EngineeringUnitsExceeded;
      case DOUBTFUL -> StatusCodes.Uncertain;
      case INITIAL_VALUE -> StatusCodes.Uncertain_InitialValue;
      case NOT_CONNECTED -> StatusCodes.Bad_NotConnected;
      case NO_COMMUNICATION -> StatusCodes.Bad_NoCommunication;
      case OVERLOADED -> StatusCodes.Bad_ResourceUnavailable;
      case DEVICE_ERROR -> ofDevice(status.deviceStatus());
      case MALFORMED -> StatusCodes.Bad_ConfigurationError;
      case NO_PLACE -> StatusCodes.Bad_NoData;
      case NOT_SUPPORTED -> StatusCodes.Bad_NotSupported;
      case UNKNOWN_NAME -> StatusCodes.Bad_NodeIdUnknown;
      case DENIED -> StatusCodes.Bad_UserAccessDenied;
      case LOCKED -> StatusCodes.Bad_Locked;
      case REQUIRES_LOCK -> StatusCodes.Bad_RequiresLock;
      case BUSY -> StatusCodes.Bad_InvalidState;
      case NOT_STORED -> StatusCodes.Bad_ResourceUnavailable;
      case NOT_VERIFIED -> StatusCodes.Bad_DataLost;
      case NOT_FOUND -> StatusCodes.Bad_NotFound;
      case INVALID -> StatusCodes.Bad_InvalidArgument;
      case NOT_READABLE -> StatusCodes.Bad_NotReadable;
      case NOT_WRITABLE -> StatusCodes.Bad_NotWritable;
      case TYPE_MISMATCH -> StatusCodes.Bad_TypeMismatch;
      case OUT_OF_RANGE -> StatusCodes.Bad_OutOfRange;
      case ABORTED -> StatusCodes.Bad_RequestCancelledByClient;
      case METHOD_FAILED -> StatusCodes.Bad_ConfigurationError;
    };
  }

  private static long ofDevice(@Nullable DeviceStatus device) {
    return switch (device == null ? DeviceStatus.Cause.OTHER : device.cause()) {
      case COMMUNICATION -> StatusCodes.Bad_CommunicationError;
      case NO_RESOURCES -> StatusCodes.Bad_ResourceUnavailable;
      case OUT_OF_RANGE -> StatusCodes.Bad_OutOfRange;
      case NOT_FOUND -> StatusCodes.Bad_NotFound;
      case NOT_SUPPORTED -> StatusCodes.Bad_NotSupported;
      case INVALID_STATE -> StatusCodes.Bad_InvalidState;
      case NOT_READABLE -> StatusCodes.Bad_NotReadable;
      case NOT_WRITABLE -> StatusCodes.Bad_NotWritable;
      case DENIED -> StatusCodes.Bad_UserAccessDenied;
      case WRONG_LENGTH -> StatusCodes.Bad_ConfigurationError;
      case OTHER -> StatusCodes.Bad_DeviceFailure;
    };
  }
}
