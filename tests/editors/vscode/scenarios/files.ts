// The workspace that the scenarios work in.

export const ODD_NAME = `it's "a" \${name} $(id).br`;

const test = (sum: string, expected: number) =>
  `func main() {\n  print(${sum});\n}\n\n/*\n*OUT*\n${expected}\n*OUT*\n*/\n`;

export const FILES = {
  "sum.br": `func double(number) {
  return number * 2;
}

func main() {
  total = double(21);
  print(total);
}
`,
  "scope.br": `func report() {
  step = 1;
  step = 2;
  print(budget + step);
}

func main() {
  budget = 700;
  report();
}
`,
  [ODD_NAME]: `func main() {
  name = inputs("Name?");
  print("Hello, ", name);
  print(10 / inputi());
}
`,
  "reader.br": 'func main() {\n  a = inputi("First?");\n  print(a + inputi());\n}\n',
  "notes.br": "func main() {\n  print(1); /* one */\n  print(2);\n  print(3);\n}\n",
  "total.br": 'func main() {\n  total = "";\n  i = inputi();\n  while (i < 3) {\n    total = total + i;\n  }\n}\n',
  "ratio.br": "func main() {\n  n = inputi();\n  print(100 / (n - 12));\n}\n",
  "spin.br": 'func main() {\n  while (true) {\n    print("again");\n  }\n}\n',
  "truth.br": "func main() {\n  print(1 == true);\n}\n",
  "other.bee": 'print "bee " + 6 * 7\n',
  "other.minilang": "println(6 * 7);\n",
  "other.minila": "x := 6 * 7;\n",
  "other.spy": "(* 6 7)\n",
  "v4/tests/adds.br": test("1 + 1", 3),
  "v4/tests/stale.br": test("2 + 3", 4),
  "v4/tests/right.br": test("3 + 4", 7),
  "interpreterv4.py": `class Interpreter:
    def __init__(self, console_output=True, inp=None, trace_output=False):
        self.output = []

    def run(self, source):
        self.output.append("from the student")

    def get_output(self):
        return self.output

    def get_error_type_and_line(self):
        return None, None
`,
};
