import { GemsError, messageOf } from "../errors.ts";

/** Awaits a part of the reader that is loaded on first use. */
export function loaded<Module>(module: Promise<Module>): Promise<Module> {
  return module.catch((error) => {
    throw new GemsError(
      "load_failed",
      `The reader of this kind of file did not load (${messageOf(error)}). Try again, or save the table as CSV in UTF-8.`,
    );
  });
}
