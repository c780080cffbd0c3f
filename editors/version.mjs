// The version is kept only in the server's package. A plugin gets it when it is packed.
import { readFileSync } from "node:fs";

const source = readFileSync(new URL("../server/aigu_server/__init__.py", import.meta.url), "utf8");

export const version = /^VERSION = "(.+)"/m.exec(source)[1];
