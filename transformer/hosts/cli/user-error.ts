/** A mistake in how the command was used. Its message is all that the user needs. */
export class UserError extends Error {}
