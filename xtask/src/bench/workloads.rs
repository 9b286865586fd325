//! The generated programs. Each has a line with [`MARK`], which the benchmark edits.

/// A variable that is read in the middle of the file.
pub(super) const MARK: &str = "edited";
/// What that variable is called in the other parts of the file.
pub(super) const UNMARKED: &str = "total";

fn name(index: usize, count: usize) -> &'static str {
    if index == count / 2 { MARK } else { UNMARKED }
}

/// Functions of ten lines that each call the one before, and use an object.
pub(super) fn brewin_chain(lines: usize) -> String {
    let count = lines / 10;
    let function = |index: usize| {
        let (before, total) = (index - 1, name(index, count));
        format!(
            "func step{index}(n, source) {{
  box{index} = @;
  box{index}.size = source.size + {index};
  box{index}.label = \"step\";
  {total}{index} = step{before}(n + 1, box{index});
  if ({total}{index} > n) {{
    print(box{index}.label, n);
  }}
  return {total}{index} + box{index}.size;
}}\n"
        )
    };
    let main = format!(
        "func main() {{\n  first = @;\n  first.size = inputi();\n  print(step{}(0, first));\n}}\n",
        count - 1
    );
    "func step0(n, source) {\n  return n + source.size;\n}\n".to_owned()
        + &(1..count).map(function).collect::<String>()
        + &main
}

pub(super) fn python_chain(lines: usize) -> String {
    let count = lines / 10;
    let function = |index: usize| {
        let (before, total) = (index - 1, name(index, count));
        format!(
            "def step{index}(n, source):
    box{index} = Box()
    box{index}.size = source.size + {index}
    box{index}.label = \"step\"
    {total}{index} = step{before}(n + 1, box{index})
    if {total}{index} > n:
        print(box{index}.label, n)

    return {total}{index} + box{index}.size
\n"
        )
    };
    let start = "class Box:\n    size: int\n    label: str\n\ndef step0(n, source):\n    return n + source.size\n\n";
    let main =
        format!("first = Box()\nfirst.size = int(input())\nprint(step{}(0, first))\n", count - 1);
    start.to_owned() + &(1..count).map(function).collect::<String>() + &main
}

/// The same work as one very long `main`.
pub(super) fn brewin_long_main(lines: usize) -> String {
    let count = lines / 8;
    let part = |index: usize| {
        let (before, total) = (index - 1, name(index, count));
        format!(
            "  box{index} = @;
  box{index}.size = box{before}.size + {index};
  box{index}.label = \"step\";
  {total}{index} = box{index}.size * 2;
  if ({total}{index} > n) {{
    print(box{index}.label, n);
  }}
  n = n + {total}{index};\n"
        )
    };
    format!(
        "func main() {{\n  n = inputi();\n  box0 = @;\n  box0.size = n;\n{}}}\n",
        (1..count).map(part).collect::<String>()
    )
}

pub(super) fn python_long_main(lines: usize) -> String {
    let body = brewin_long_main(lines)
        .replace("func main() {", "def main():")
        .replace(") {\n", "):\n")
        .replace('@', "Box()");
    "class Box:\n    size: int\n    label: str\n\n".to_owned()
        + &body.replace([';', '}'], "").replace("inputi()", "int(input())")
}

const EXERCISE: &str = include_str!("../../../tests/bench/server/exercise.br");
const EXERCISE_2024: &str = include_str!("../../../tests/bench/server/exercise_2024.br");
const EXERCISE_PYTHON: &str = include_str!("../../../tests/bench/server/exercise.py");
const EXERCISE_LINES: usize = 100;

/// Copies of an exercise, whose names end in `_0`, and a line that calls each.
fn exercises(exercise: &str, lines: usize, call: fn(usize) -> String) -> (String, String) {
    let count = lines / EXERCISE_LINES;
    let copy =
        |index| exercise.replace(UNMARKED, name(index, count)).replace("_0", &format!("_{index}"));
    ((0..count).map(copy).collect(), (0..count).map(call).collect())
}

fn brewin_call(index: usize) -> String {
    format!("  print(exercise_{index}(inputi()));\n")
}

/// Lists, trees, loops, recursion and methods, as in a course.
pub(super) fn brewin_coursework(lines: usize) -> String {
    let (functions, calls) = exercises(EXERCISE, lines, brewin_call);
    format!("{functions}func main() {{\n{calls}}}\n")
}

/// The same in Fall 2024, where all structs stand above the functions.
pub(super) fn typed_coursework(lines: usize) -> String {
    let (structs, functions) = EXERCISE_2024.split_at(EXERCISE_2024.find("func").unwrap_or(0));
    let (functions, calls) = exercises(functions, lines, brewin_call);
    let structs = exercises(structs, lines, brewin_call).0;
    format!("/* dialect: 2024 v3 */\n{structs}{functions}func main(): void {{\n{calls}}}\n")
}

pub(super) fn python_coursework(lines: usize) -> String {
    let call = |index| format!("print(exercise_{index}(int(input())))\n");
    let (functions, calls) = exercises(EXERCISE_PYTHON, lines, call);
    functions + &calls
}

/// A loop of reads, calls and new lambdas, under `depth` calls that each hold unused variables.
pub(super) fn hot_loop_under(depth: usize, unused_variables: usize) -> String {
    let unused: String =
        (0..unused_variables).map(|index| format!("  unused{index} = {index};\n")).collect();
    format!(
        "func read() {{ return far; }}
func descend(n) {{
  if (n > 0) {{ return descend(n - 1); }}
  sum = 0;
  while (sum < 4000000) {{ get = lambda() {{ return read(); }}; sum = sum + get() + far; }}
  return sum;
}}
func main() {{\n  far = 1;\n{unused}  print(descend({depth}));\n}}\n"
    )
}
