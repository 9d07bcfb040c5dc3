import { invalid, quote } from "../../network/input-error.js";
import { isUniqueViolation } from "../../store/database-error.js";

/** Leaves it to the database to find that a name is taken, which no race can get past. */
export async function unlessNameTaken<T>(noun: string, name: string, insertion: Promise<T>): Promise<T> {
  try {
    return await insertion;
  } catch (error) {
    if (!isUniqueViolation(error)) throw error;
    throw invalid(["name"], `is ${quote(name)}, but ${noun} of that name already exists`, "ALREADY_EXISTS");
  }
}
