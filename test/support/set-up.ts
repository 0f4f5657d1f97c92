import { afterAll } from "vitest";
import { cleanUps } from "./clean-up";

afterAll(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));
