/** Wrong usage or settings: the command exits with 2, and the service does not start. */
export class SetupError extends Error {}

/** A file or value that a user gave has errors: the command exits with 1. */
export class InputError extends Error {}
