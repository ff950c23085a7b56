// Runs before each test file, even in a process that has already loaded the other modules.
import { afterAll } from "vitest";
import { removeLeftovers } from "./temp-dir.ts";

afterAll(removeLeftovers);
