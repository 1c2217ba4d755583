// Print what Mermaid's own parser finds in each diagram, as one line of JSON.
// Standard input is a JSON list of their texts. The argument is the folder in which
// `npm install mermaid jsdom` was run. mermaid.py calls this.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const require = createRequire(resolve(process.argv[2], "any.js"));
globalThis.window = new (require("jsdom").JSDOM)("").window;
globalThis.document = window.document;
const mermaid = (await import(pathToFileURL(require.resolve("mermaid")))).default;
mermaid.initialize({ maxEdges: 1e6, maxTextSize: 1e9, securityLevel: "loose" });

for (const text of JSON.parse(readFileSync(0, "utf8"))) {
  try {
    await mermaid.parse(text);
    const { type, db } = await mermaid.mermaidAPI.getDiagramFromText(text);
    const { nodes, edges, direction } = db.getData();
    console.log(JSON.stringify({
      type,
      direction: db.getDirection?.() ?? direction,
      nodes: nodes.map(({ id, label, parentId, isGroup, shape, dir }) =>
        ({ id, label, parent: parentId, isGroup, shape, dir })),
      edges: edges.map(({ start, end, label, arrowTypeStart, arrowTypeEnd, pattern }) =>
        ({ start, end, label, arrowTypeStart, arrowTypeEnd, pattern })),
    }));
  } catch (error) {
    console.log(JSON.stringify({ error: String(error.message ?? error) }));
  }
}
