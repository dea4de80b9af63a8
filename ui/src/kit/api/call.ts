// The only way to the backend: typed commands, typed events, and their failures.
import { invoke } from "@tauri-apps/api/core";
import { listen } from "@tauri-apps/api/event";
import type { Commands, Events, Failure } from "./bindings";

export function call<Name extends keyof Commands>(
  name: Name,
  args: Commands[Name]["args"],
): Promise<Commands[Name]["result"]> {
  return invoke("call", { name, args });
}

export function on<Name extends keyof Events>(name: Name, handle: (event: Events[Name]) => void) {
  return listen<Events[Name]>(name, (event) => handle(event.payload));
}

function isFailure(error: unknown): error is Failure {
  return typeof error === "object" && error !== null && "code" in error && "message" in error;
}

/** Whatever was thrown, in the form that the backend rejects with. */
export function asFailure(error: unknown): Failure {
  if (isFailure(error)) return error;
  return { code: "invalid", message: error instanceof Error ? error.message : String(error) };
}

/** Null if what was asked for has been removed. Any other failure is passed on. */
export async function unlessNotFound<Result>(request: Promise<Result>): Promise<Result | null> {
  try {
    return await request;
  } catch (error) {
    if (asFailure(error).code === "notFound") return null;
    throw error;
  }
}
