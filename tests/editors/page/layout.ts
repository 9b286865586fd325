// Structures of the size that exercises have, in a window of 1280 by 800.
import assert from "node:assert/strict";
import type { Declare, Reader } from "./reader";

const LIST = `func main() {
  head = nil;
  i = 10;
  while (i > 0) {
    node = @;
    node.value = i * i;
    node.next = head;
    head = node;
    i = i - 1;
  }
}
`;

const COPIED_LIST = `func sum(list) {
  if (list == nil) { return 0; }
  return list.value + sum(list.next);
}

${LIST.replace(/}\n$/, "  print(sum(head));\n}\n")}`;

const TREE = `func grow(ref tree, low, high) {
  if (low <= high) {
    tree = @;
    tree.key = (low + high) / 2;
    tree.left = nil;
    tree.right = nil;
    grow(tree.left, low, tree.key - 1);
    grow(tree.right, tree.key + 1, high);
  }
}

func main() {
  root = nil;
  grow(root, 1, 15);
}
`;

const NESTED_LISTS = `[func grow [depth]
  [if [== depth 0] {} {depth [grow [- depth 1]] [grow [- depth 1]]}]]
[func main [] [seq [[tree [grow 4]]] 0]]
`;

/** Goes back from the end, some steps at a time. */
async function checkReadable(run: Reader, boxes: number, stride: number): Promise<void> {
  await run.press("End");
  const last = await run.places(".box");
  assert.equal(last.size, boxes);
  const row = await run.page.locator(".slot").first().boundingBox();
  assert(row && row.height >= 16, "the text is too small");
  const slider = run.page.getByRole("slider");
  for (let index = Number(await slider.inputValue()); index > 0; index -= stride) {
    await slider.fill(String(index));
    assert.deepEqual(await run.flaws(), [], `at step ${index + 1}`);
    for (const [id, { x, y }] of await run.places(".box")) {
      assert.deepEqual([x, y], [last.get(id)?.x, last.get(id)?.y], `${id} moved`);
    }
  }
}

export function layout(scenario: Declare): void {
  scenario("a list of ten nodes is seen whole, and keeps its place", async (open) => {
    await checkReadable(await open("a.br", LIST), 10, 7);
  });

  scenario("so is a recursion that copies it at each call", async (open) => {
    const run = await open("a.br", COPIED_LIST);
    for (const step of [67, 69, 75, 85, 95]) {
      await run.page.getByRole("slider").fill(String(step - 1));
      assert.deepEqual(await run.flaws(), [], `at step ${step}`);
    }
  });

  scenario("a tree of fifteen is seen whole, and keeps its place", async (open) => {
    await checkReadable(await open("a.br", TREE), 15, 17);
  });

  scenario("a copy that does not fit beside its frame is scrolled to", async (open) => {
    const passed = TREE.replace(/}\n$/, "  look(root);\n}\nfunc look(copy) { print(); }\n");
    const run = await open("a.br", passed);
    await run.press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft");
    assert.match(await run.text("#sentence"), /a copy of #1 \(#16\)/);
    const flaws = await run.flaws();
    assert(flaws.includes("f1 is out of sight"), "everything fits");
    assert(!flaws.includes("#30 is out of sight"));
  });

  scenario("a tree that is made of lists is seen whole", async (open) => {
    await checkReadable(await open("a.br", NESTED_LISTS), 15, 11);
  });
}
