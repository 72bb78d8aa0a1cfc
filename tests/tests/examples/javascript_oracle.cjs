// Asks acorn. Each record that it prints is a line `VERDICT GOAL BYTES NAME`, and then that many bytes.
//
//   test262 FOLDER       each file of that folder of test262-parser-tests
//   spans GOAL FILE      the file, and then its statements, expressions and patterns
//   test262-spans        the same for each valid file of test262-parser-tests
//   edits COUNT SEED     edited copies of valid programs

const fs = require("fs");
const path = require("path");

const modules = process.env.SENTENTIAL_NODE_MODULES;
const acorn = require(path.join(modules, "acorn"));
const output = [];

function parse(text, sourceType, onToken) {
  try {
    return acorn.parse(text, { ecmaVersion: 2025, sourceType, preserveParens: true, onToken });
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
}

function record(name, goal, text, isValid = parse(text, goal) !== null) {
  const verdict = isValid ? "valid" : "invalid";
  output.push(`${verdict} ${goal} ${Buffer.byteLength(text)} ${name}\n`, text);
}

function test262(folder) {
  const root = path.join(modules, "test262-parser-tests", folder);
  return fs.readdirSync(root).sort().map((name) => ({
    name,
    goal: name.endsWith(".module.js") ? "module" : "script",
    text: fs.readFileSync(path.join(root, name), "utf8"),
  }));
}

// Nodes that are no statement, expression or pattern, or that only wrap another.
const UNLISTED = new Set(
  `Program VariableDeclarator Property SpreadElement SwitchCase CatchClause ClassBody MethodDefinition
  PropertyDefinition StaticBlock TemplateElement ChainExpression Super PrivateIdentifier`.split(/\s+/),
);
// Fields that hold a name or a string which is no expression.
const PLAIN = new Set(["label", "meta", "specifiers", "attributes", "exported"]);
// The example reads a pattern that an expression covers as that expression.
const COVERS = {
  ArrayPattern: "ArrayExpression",
  ObjectPattern: "ObjectExpression",
  AssignmentPattern: "AssignmentExpression",
  RestElement: null,
};

function spans(text, goal) {
  const offsets = [0];
  for (const character of text) {
    const start = offsets.at(-1);
    if (character.length === 2) offsets.push(start);
    offsets.push(start + Buffer.byteLength(character));
  }
  const lines = [];
  const pending = [[parse(text, goal), null, false]];
  while (pending.length > 0) {
    const [node, parent, isBinding] = pending.pop();
    const type = listedType(node, parent, isBinding);
    if (type) lines.push(`${type} ${offsets[node.start]} ${offsets[node.end]}`);
    for (const [field, value] of Object.entries(node)) {
      for (const child of isPlain(node, field) ? [] : [value].flat()) {
        if (!child?.type) continue;
        const bindsHere = binds(text, node, field, child, isBinding);
        if (!node.shorthand) pending.push([child, node, bindsHere]);
        else if (child.type === "AssignmentPattern") {
          pending.push([child.right, child, false]);
          if (bindsHere) pending.push([child.left, child, true]);
        } else if (bindsHere) pending.push([child, node, true]);
      }
    }
  }
  return lines.join("\n");
}

function listedType(node, parent, isBinding) {
  const isMethod = parent?.type === "MethodDefinition" || parent?.method || /^[gs]et$/.test(parent?.kind);
  if (UNLISTED.has(node.type) || (isMethod && parent.value === node)) return null;
  if (isBinding) return node.type === "Identifier" ? "BindingIdentifier" : node.type;
  return node.type in COVERS ? COVERS[node.type] : node.type;
}

function isPlain(node, field) {
  if (field === "key" || field === "property") return !node.computed;
  return PLAIN.has(field) || (field === "source" && node.type !== "ImportExpression");
}

function binds(text, node, field, child, isBinding) {
  if (field === "params" && node.type === "ArrowFunctionExpression") {
    return node.async || text[node.start] !== "(" || child.type === "RestElement";
  }
  return ["id", "param", "params"].includes(field) || (isBinding && field !== "right" && field !== "key");
}

// Each copy has a line break in front of some token, or lacks a token, or both.
function edits(count, seed) {
  const below = (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
  const pools = [test262("pass"), functionsOf("jquery/dist/jquery.js"), functionsOf("lodash/lodash.min.js")];
  for (let made = 0; made < count; ) {
    const pool = pools[made % pools.length];
    const { name, goal, text } = pool[below(pool.length)];
    const tokens = [];
    if (!parse(text, goal, tokens) || tokens.length < 2) continue;
    const chosen = new Set(Array.from({ length: 1 + below(2) }, () => below(tokens.length - 1)));
    let edited = text;
    for (const { start, end } of [...chosen].sort((a, b) => b - a).map((index) => tokens[index])) {
      const kept = edited.slice(start, end);
      edited = edited.slice(0, start) + ["\n" + kept, " ", "\n"][below(3)] + edited.slice(end);
    }
    record(name, goal, edited);
    made += 1;
  }
}

// The short functions of a file, each as a program.
function functionsOf(name) {
  const text = fs.readFileSync(path.join(modules, name), "utf8");
  const found = [];
  JSON.stringify(parse(text, "script"), (_, node) => {
    if (node?.type?.startsWith?.("Function") && node.body && node.end - node.start < 1500) {
      const source = text.slice(node.start, node.end);
      if (source.startsWith("function")) found.push({ name, goal: "script", text: `f = ${source}` });
    }
    return node;
  });
  return found;
}

const [command, first, second] = process.argv.slice(2);
if (command === "test262") {
  for (const { name, goal, text } of test262(first)) record(name, goal, text);
} else if (command === "spans") {
  const text = fs.readFileSync(path.resolve(modules, second), "utf8");
  record(second, first, text);
  record(second, first, spans(text, first), true);
} else if (command === "test262-spans") {
  for (const { name, goal, text } of test262("pass").filter((it) => parse(it.text, it.goal))) {
    record(name, goal, text);
    record(name, goal, spans(text, goal), true);
  }
} else {
  edits(Number(first), Number(second));
}
process.stdout.write(output.join(""));
