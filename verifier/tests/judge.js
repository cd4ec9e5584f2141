// Gives the built page's verdicts to other programs. Each line of standard input is a `Case` (see page.js) in JSON,
// and is answered by one line: {verdict, firstBreak, summary}, as the page displays them. It ends with its input, or
// with a failure if the page tries to reach anything or meets an error.
import { createInterface } from "node:readline";
import { openPage } from "./page.js";

const { judge, trouble, close } = await openPage();
try {
  for await (const line of createInterface({ input: process.stdin })) {
    if (line.trim() === "") continue;
    const answer = await judge(JSON.parse(line));
    if (trouble.length > 0) throw new Error(trouble.join("\n"));
    console.log(JSON.stringify(answer));
  }
} finally {
  process.stdin.destroy();
  await close();
}
