import { inspect } from "node:util";
import { UserError } from "@quorate/runtime";
import { tell } from "./output.ts";
import { createProgram } from "./program.ts";

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE" && error.code !== "EIO") throw error;
});

try {
  await createProgram().parseAsync();
} catch (error) {
  // A failed system call names its cause and its file, and a stack would add nothing.
  const isPlain = error instanceof UserError || (error instanceof Error && "syscall" in error);
  tell(isPlain ? `error: ${error.message}` : inspect(error));
  process.exitCode = 1;
}
