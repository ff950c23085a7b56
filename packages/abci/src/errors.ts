import { UserError } from "@quorate/runtime";

/** There is no connection, so nothing is known of what the application made of the call. */
export class ApplicationAway extends UserError {
  override readonly name = "ApplicationAway";
}

/** The application answered this one call with an error. */
export class ApplicationException extends UserError {
  override readonly name = "ApplicationException";
}

/** The application broke the protocol, so none of its later answers can be trusted. */
export class ProtocolError extends UserError {
  override readonly name = "ProtocolError";
}
