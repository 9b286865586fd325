// Structs, interfaces and delayed values.
import { suite } from "node:test";
import { session } from "./session";

const FILES = {
  "list.br": `struct node {
  val: int;
  next: node;
}
func main(): void {
  var head: node;
  head = new node;
  head.next = head;

  print(head.next.val);
}
`,
  "shape.br": `interface S {
  areaf(scalei);
}
def main() {
  var boxo;
  var shapeS;
  boxo = @;
  boxo.areaf = lambdai(ki) { return 6 * ki; };
  shapeS = boxo;
  print(shapeS.areaf(7));
}
`,
  "lazy.br": `func half(n) {
  if (n < 0) { raise "negative"; }
  return n / 2;
}
func main() {
  var x;
  x = half(8);
  try {
    print(x);
  }
}
`,
};

suite("VS Code, declared types and delays", () => {
  const scenario = session(FILES);

  scenario("a struct is completed and found", async (code) => {
    await code.openFile("list.br");
    await code.see(code.lines, "⇒ 0");
    await code.goTo(9, 1);
    await code.type("var last: no");
    await code.seeSuggestion("node");
    await code.press("Tab");
    await code.type(";\nlast.");
    await code.see(".suggest-widget .monaco-list-row", "next");
    await code.screenshot("the fields of a struct");
    await code.press("Escape");
    await code.goTo(11, 10);
    await code.command("Go to Type Definition");
    await code.seeCursor(1, 8);
  });

  scenario("a member is renamed with the fields that fit it", async (code) => {
    await code.openFile("shape.br");
    await code.see(code.lines, "⇒ 42");
    await code.goTo(6, 8);
    await code.command("Show or Focus Hover");
    await code.see(".monaco-hover", "holds an object that fits");
    await code.screenshot("the hover of a last letter");
    await code.press("Escape");
    await code.goTo(2, 4);
    await code.press("F2");
    await code.page.locator(".rename-box input").fill("sizef");
    await code.press("Enter");
    await code.see(code.lines, /sizef\(scalei\).*boxo\.sizef.*shapeS\.sizef/);
  });

  scenario("a delay has a hint, and a catch is completed", async (code) => {
    await code.openFile("lazy.br");
    await code.goTo(10, 4);
    await code.type(" catc");
    await code.seeSuggestion("catch");
    await code.press("Tab", "Delete", "Control+Space");
    await code.see(".suggest-widget .monaco-list-row.focused", "negative");
    await code.press("Tab");
    await code.see(code.lines, /catch\s"negative"/);
    await code.see(code.lines, /delayed,\sfirst\sforced\son\sline\s9/);
  });
});
