// One window for all the tests of a file.
import { after, before, test } from "node:test";
import { CodeServer } from "./codeServer";
import { Workbench } from "./workbench";

type Scenario = (code: Workbench, server: CodeServer) => Promise<void>;

export type Declare = (name: string, scenario: Scenario) => void;

/** Returns the function that declares a test. Each leaves a screenshot, to look at if it fails. */
export function session(files: Record<string, string>, isTrusted = true): Declare {
  let server: CodeServer | undefined;
  let code: Workbench | undefined;
  before(async () => {
    server = new CodeServer(files);
    code = await Workbench.open(await server.start(isTrusted));
  });
  after(async () => {
    await code?.close();
    await server?.stop();
  });
  return (name, scenario) => {
    test(name, async () => {
      if (!code || !server) {
        throw new Error("VS Code did not start");
      }
      try {
        await scenario(code, server);
      } finally {
        await code.screenshot(name);
        await code.tidy();
      }
    });
  };
}
